use super::Task;

/// Why a problem or its options were refused.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("{what} must be between {least} and {most}, not {value}")]
    OutOfRange { what: &'static str, value: i64, least: i64, most: i64 },
    #[error("{what} holds {found} values for {tasks} tasks")]
    Length { what: &'static str, found: usize, tasks: usize },
    #[error("the precedences form a loop at or before task {0}")]
    Loop(Task),
    #[error("the reverse arcs are not the arcs turned round")]
    NotReversed,
    #[error("There is not enough free memory: the search needs about {0} MB for this line.")]
    OutOfMemory(usize),
    /// A bad option, or a method that cannot serve the problem's rules.
    #[error("{0}")]
    Unsupported(String),
}

impl Error {
    pub(crate) fn unless_within(
        what: &'static str,
        value: i64,
        least: i64,
        most: i64,
    ) -> Result<(), Self> {
        if (least..=most).contains(&value) {
            Ok(())
        } else {
            Err(Self::OutOfRange { what, value, least, most })
        }
    }
}
