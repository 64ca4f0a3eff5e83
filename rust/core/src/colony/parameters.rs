use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::model::Error;

/// The parameters given to a method. Each is taken once, and none may be left over.
pub struct Parameters<'a> {
    method: &'a str,
    given: BTreeMap<String, f64>,
    fault: Option<String>,
}

impl<'a> Parameters<'a> {
    pub fn new(method: &'a str, given: &BTreeMap<String, f64>) -> Self {
        Self { method, given: given.clone(), fault: None }
    }

    pub fn number(&mut self, name: &str, default: f64, range: RangeInclusive<f64>) -> f64 {
        let value = self.given.remove(name).unwrap_or(default);
        self.require(range.contains(&value), || {
            format!("{name} must be from {} to {}, not {value}.", range.start(), range.end())
        });
        value
    }

    pub fn share(&mut self, name: &str, default: f64) -> f64 {
        self.number(name, default, 0.0..=1.0)
    }

    pub fn count(&mut self, name: &str, default: u32, range: RangeInclusive<u32>) -> usize {
        let (least, most) = range.into_inner();
        self.number(name, default.into(), least.into()..=most.into()) as usize
    }

    pub fn require(&mut self, holds: bool, fault: impl FnOnce() -> String) {
        if !holds {
            self.fault.get_or_insert_with(fault);
        }
    }

    pub fn finish(self) -> Result<(), Error> {
        let unknown = |name| format!("The method {} has no parameter {name}.", self.method);
        let fault = self.fault.or_else(|| self.given.keys().next().map(unknown));
        fault.map_or(Ok(()), |fault| Err(Error::Unsupported(fault)))
    }
}
