//! Each method's algorithm, with its paper's defaults. `docs/methods.md` gives the readings
//! adopted.

use std::collections::BTreeMap;

use super::parameters::Parameters;
use super::{
    Algorithm, BeamShape, Deposit, MaxMin, Priority, Pruning, Saturation, Selection, System,
    TieBreak, Update,
};
use crate::model::Error;

type Builder = fn(&mut Parameters, usize) -> Algorithm;

pub const METHODS: [(&str, Builder); 13] = [
    ("priority", |_, _| priority()),
    ("aco-bs", aco_bs),
    ("aco", |given, _| aco(given)),
    ("rand", |_, _| rand()),
    ("beam-aco", |given, _| beam_aco(given)),
    ("adaptive-aco", adaptive_aco),
    ("acs", acs),
    ("u-aco-1", u_aco_1),
    ("u-aco-2", u_aco_2),
    ("rpw", |_, _| Algorithm::rule(Priority::PositionalWeight { beta: 1.0, timed: false })),
    ("largest-candidate", |_, _| Algorithm::rule(Priority::Time)),
    ("kilbridge-wester", |_, _| Algorithm::rule(Priority::Column)),
    ("comsoal", |_, _| comsoal()),
];

const MOST: u32 = 1_000_000;

/// The named method's algorithm for a problem of so many tasks.
pub fn algorithm(
    name: &str,
    given: &BTreeMap<String, f64>,
    tasks: usize,
) -> Result<Algorithm, Error> {
    let Some((_, method)) = METHODS.iter().find(|method| method.0 == name) else {
        return Err(Error::Unsupported(format!("there is no method called {name:?}")));
    };
    let mut given = Parameters::new(name, given);
    let algorithm = method(&mut given, tasks);
    given.finish().map(|()| algorithm)
}

fn comsoal() -> Algorithm {
    let selection = Selection::Drawn { greedy: 0.0, uniform: 1.0, saturation: Saturation::Never };
    Algorithm {
        shape: BeamShape { pruning: Pruning::NotShorter, ..BeamShape::ANT },
        ..Algorithm::repeated(Priority::Time, selection)
    }
}

/// Huo et al., section 4.1.
fn priority() -> Algorithm {
    Algorithm {
        selection: Selection::Drawn { greedy: 1.0, uniform: 0.0, saturation: Saturation::Always },
        tie_break: TieBreak::LastStation,
        both_ways: true,
        ..Algorithm::rule(Priority::Mixed)
    }
}

/// Blum et al., section 3.1. The pruning only spares lines that would be thrown away.
fn rand() -> Algorithm {
    let shape = BeamShape { pruning: Pruning::Longer, ..BeamShape::ANT };
    Algorithm { random_weights: true, shape, tours: u64::MAX, ..priority() }
}

/// What the colonies of Huo et al. and Blum et al. have in common.
fn max_min(given: &mut Parameters, saturation: Saturation, late_reset: bool) -> Algorithm {
    let update = MaxMin {
        initial: given.number("initial_trail", 0.5, 1e-6..=1e6),
        rate: given.share("evaporation", 0.1),
        least: given.number("min_trail", 0.01, 1e-6..=1.0),
        most: given.number("max_trail", 0.99, 1e-6..=1.0),
        reset_below: given.share("reset_below", 0.05),
        late_reset,
    };
    let MaxMin { least, initial, most, .. } = update;
    given.require(least < most && (least..=most).contains(&initial), || {
        format!(
            "min_trail ({least}) must be below max_trail ({most}), with initial_trail ({initial}) \
             between them."
        )
    });
    let greedy = given.share("greedy_share", 0.5);
    Algorithm {
        selection: Selection::Drawn { greedy, uniform: 0.0, saturation },
        update: Update::MaxMin(update),
        tours: u64::MAX,
        opening: Some(Box::new(priority())),
        ..priority()
    }
}

fn beam(given: &mut Parameters, width: u32, extensions: u32, pruning: Pruning) -> BeamShape {
    BeamShape {
        width: given.count("beam_width", width, 1..=10_000),
        extensions: given.count("extensions", extensions, 1..=1000),
        pruning,
    }
}

/// Huo et al., section 4.2. Each partial line needs about one filling that is nearly exact, and on
/// long lines that takes their setting for large instances.
fn aco_bs(given: &mut Parameters, tasks: usize) -> Algorithm {
    let shape = beam(given, 20, if tasks > 200 { 30 } else { 10 }, Pruning::NotShorter);
    Algorithm { shape, ..max_min(given, Saturation::Always, false) }
}

/// Huo et al., section 5.1.2.
fn aco(given: &mut Parameters) -> Algorithm {
    Algorithm { ants: ants(given, 20), ..max_min(given, Saturation::Always, false) }
}

/// Blum et al., section 3.2.
fn beam_aco(given: &mut Parameters) -> Algorithm {
    // Counted in work, so that runs repeat, and capped at the paper's 17 microseconds a draw.
    let seconds = amount(given, "warm_up", 0.5);
    let (work, tours) = ((seconds * 1e9) as i64, (seconds / 17e-6) as u64 + 1);
    Algorithm {
        shape: beam(given, 1, 50, Pruning::Longer),
        ants: ants(given, 10),
        opening: Some(Box::new(Algorithm { work, tours, ..rand() })),
        ..max_min(given, Saturation::WhenGreedy, true)
    }
}

/// Zero stands for the method's own number, which may follow the number of tasks.
fn ants(given: &mut Parameters, usual: usize) -> usize {
    Some(given.count("ants", 0, 0..=MOST)).filter(|&ants| ants > 0).unwrap_or(usual)
}

fn exponent(given: &mut Parameters, name: &str, default: f64) -> f64 {
    given.number(name, default, 0.0..=10.0)
}

fn amount(given: &mut Parameters, name: &str, default: f64) -> f64 {
    given.number(name, default, 0.0..=1e6)
}

/// An ant colony system with the usual local update: Deng's eq. 10 and Sabuncuoglu's eq. 5.
fn system(given: &mut Parameters, [initial, local, rate]: [f64; 3], deposit: Deposit) -> System {
    let initial = given.number("initial_trail", initial, 1e-6..=1e6);
    let local = given.share("local_evaporation", local);
    System {
        initial,
        alpha: exponent(given, "alpha", 1.0),
        local: (1.0 - local, local * initial),
        rate: given.share("evaporation", rate),
        deposit,
    }
}

/// Deng et al.
fn adaptive_aco(given: &mut Parameters, tasks: usize) -> Algorithm {
    let (greedy, uniform) = (given.share("greedy_share", 0.6), given.share("random_share", 0.1));
    given.require(greedy + uniform <= 1.0 + 1e-9, || {
        format!("greedy_share ({greedy}) and random_share ({uniform}) must add up to at most 1.")
    });
    let deposit = Deposit::Balance {
        lambda: given.number("balance_weight", 100.0, 1.0..=1e9),
        patience: given.count("patience", 5, 1..=MOST),
        decay: given.share("evaporation_decay", 0.95),
        least_rate: given.share("min_evaporation", 0.5),
    };
    Algorithm {
        tie_break: TieBreak::Smoothness,
        update: Update::System(system(given, [1.0, 0.1, 1.0], deposit)),
        ants: ants(given, tasks),
        tours: given.count("tours", 50, 1..=MOST) as u64,
        ..Algorithm::repeated(
            Priority::Visibility { beta: exponent(given, "beta", 2.0) },
            Selection::Drawn { greedy, uniform, saturation: Saturation::Never },
        )
    }
}

/// What the three methods of Sabuncuoglu et al. have in common.
fn u_colony(given: &mut Parameters, system: System, greedy: f64, usual_ants: usize) -> Algorithm {
    let timed = matches!(system.deposit, Deposit::Reward { .. });
    let greedy = given.share("greedy_share", greedy);
    Algorithm {
        update: Update::System(system),
        ants: ants(given, usual_ants),
        replication: Some(given.count("restart_after", 100, 1..=MOST) as u64),
        ..Algorithm::repeated(
            Priority::PositionalWeight { beta: exponent(given, "beta", 1.0), timed },
            Selection::Drawn { greedy, uniform: 0.0, saturation: Saturation::Never },
        )
    }
}

/// Sabuncuoglu et al., section 3.3.1.
fn acs(given: &mut Parameters, tasks: usize) -> Algorithm {
    let deposit = Deposit::Stations { q: amount(given, "deposit", 1.0) };
    let system = system(given, [0.0028, 0.4, 0.4], deposit);
    u_colony(given, system, 0.2, tasks)
}

/// Sabuncuoglu et al., section 3.3.2. In eqs. 8 and 13 the local rate is the share that stays.
fn u_system(given: &mut Parameters, rate: f64, added: f64, full: f64) -> System {
    let deposit = Deposit::Reward { q: amount(given, "deposit", 1.0), full };
    let local = (given.share("local_persistence", rate), added);
    System {
        initial: given.number("initial_trail", 1.0, 1e-6..=1e6),
        alpha: exponent(given, "alpha", 1.0),
        local,
        rate: given.share("evaporation", rate),
        deposit,
    }
}

fn u_aco_1(given: &mut Parameters, tasks: usize) -> Algorithm {
    let system = u_system(given, 0.9, 1.0, 0.0);
    u_colony(given, system, 0.2, tasks)
}

fn u_aco_2(given: &mut Parameters, tasks: usize) -> Algorithm {
    let full = amount(given, "full_deposit", 100.0);
    let system = u_system(given, 0.99, 0.0, full);
    u_colony(given, system, 0.8, tasks.div_ceil(4))
}
