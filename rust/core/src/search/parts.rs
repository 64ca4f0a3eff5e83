use std::collections::BTreeMap;

use crate::model::Error;

/// The components of `auto`. All are on; the ablation benchmark and the tests switch one off with
/// the parameter `without_<name>`, which the Python API does not offer.
#[derive(Debug, Clone, Copy)]
pub struct Parts {
    pub beam: bool,
    pub exact: bool,
    pub dominance: bool,
    pub dual_feasible: bool,
    pub spans: bool,
    pub lp: bool,
    pub node_lp: bool,
    pub both_ends: bool,
    pub supersets: bool,
    pub colony: bool,
    pub annealing: bool,
    pub sweeping: bool,
}

impl Parts {
    pub fn new(parameters: &BTreeMap<String, f64>) -> Result<Self, Error> {
        let mut off: Vec<_> = parameters.keys().map(String::as_str).collect();
        let mut on = |name| {
            let before = off.len();
            off.retain(|key| key.strip_prefix("without_") != Some(name));
            off.len() == before
        };
        let parts = Self {
            beam: on("beam"),
            exact: on("exact"),
            dominance: on("dominance"),
            dual_feasible: on("dual_feasible"),
            spans: on("spans"),
            lp: on("lp"),
            node_lp: on("node_lp"),
            both_ends: on("both_ends"),
            supersets: on("supersets"),
            colony: on("colony"),
            annealing: on("annealing"),
            sweeping: on("sweeping"),
        };
        off.first().map_or(Ok(parts), |name| {
            Err(Error::Unsupported(format!("the method auto has no parameter {name}")))
        })
    }
}
