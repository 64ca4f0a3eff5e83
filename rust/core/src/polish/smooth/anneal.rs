use rand::RngExt;

use super::descent::keeps_stations;
use super::measure::{Measure, Peak, is_below, roughness, squared_gap};
use crate::fill::Board;
use crate::model::Time;
use crate::polish::change::{Change, accepts, below, other_stop};
use crate::run::{Budget, Rng};

/// The work of one proposal.
const STEP: usize = 25;

/// One cooling of about `length` work. The board ends as the smoothest line met.
///
/// The peak is a maximum, which gives single steps nothing to go by. In its place the energy
/// charges every station that stands above a goal, drawn somewhat below the present peak.
pub fn run<const RICH: bool>(
    board: &mut Board<RICH>,
    measure: &Measure,
    length: i64,
    rng: &mut Rng,
    budget: &mut Budget,
) {
    let (model, copies) = (board.model, f64::from(measure.copies));
    let (mut best, mut least) = (board.stops().to_vec(), roughness(board));
    let peak = Peak::of(board).value();
    let goal = peak - (peak - measure.least_peak) * rng.random::<f64>().powi(2);
    let steepness = 2.0 * copies.sqrt() * (peak - measure.mean);
    let energy = |load: Time, copies: u32| {
        let over = (load as f64 / f64::from(copies) - goal).max(0.0);
        squared_gap(load, copies, measure.mean) + steepness * over
    };
    let typical = (model.total as f64 / model.tasks() as f64).powi(2);
    let cold = 0.02 * (least / copies).min(typical);
    let hot = (typical * 0.003_f64.powf(rng.random())).max(10.0 * cold);

    let tasks = model.tasks() as u32;
    let batch = (STEP + if RICH { STEP } else { 0 }) * model.tasks() + model.graph.arcs();
    let batches = (length / batch as i64).max(1);
    let (mut temperature, cooling) = (hot, (cold / hot).powf(1.0 / batches as f64));
    for _ in 0..batches {
        for _ in 0..tasks {
            let task = below(rng, tasks);
            let Some(stop) = other_stop(board, task, rng) else { continue };
            let Some(change) = Change::draw(board, task, stop, rng) else { continue };
            let (from, to, flow) =
                (board.station(task), board.station_at(stop), change.flow(board));
            let rise = |station: u32, flow: Time| {
                let (load, copies) = (board.loads()[station as usize], board.copies(station));
                energy(load + flow, copies) - energy(load, copies)
            };
            if from == to
                || change.fits(board)
                    && accepts(rise(from, -flow) + rise(to, flow), temperature, rng)
            {
                keeps_stations(board, change);
            }
        }
        temperature *= cooling;
        let rough = roughness(board);
        if is_below(rough, least) {
            best.copy_from_slice(board.stops());
            least = rough;
        }
        if !budget.spend(batch) || measure.is_least(least) {
            break;
        }
    }
    board.restore(&best);
}
