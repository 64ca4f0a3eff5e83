//! Random problems and an oracle that shares no code with the solver.

mod check;
mod level;
mod oracle;
mod random;
mod stations;

pub use check::{check, check_aims};
pub use level::{roughness, smoothest};
pub use oracle::{Later, Oracle};
pub use random::{Kind, Rule, for_kind, for_rule_pairs, random_problem};

/// The parameters that switch off these parts of `auto`, and its search for small lines, which
/// would leave the other parts nothing to do.
pub fn parts_off(parts: &[&str]) -> std::collections::BTreeMap<String, f64> {
    parts.iter().chain(&["small"]).map(|part| (format!("without_{part}"), 1.0)).collect()
}

/// The parts of `auto` that look for lines of any size, and prove nothing.
pub const HEURISTICS: [&str; 2] = ["beam", "annealing"];
