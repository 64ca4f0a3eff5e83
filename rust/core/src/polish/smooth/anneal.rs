use rand::RngExt;

use super::descent::keeps_stations;
use super::measure::{Measure, Peak, is_below, roughness, squared_gap};
use crate::local::{Assignment, accepts, below};
use crate::model::Time;
use crate::restrictions::Variant;
use crate::run::{Budget, Rng};

/// The work of one proposal.
const STEP: usize = 25;

/// One cooling of about `length` work. The assignment ends as the smoothest line met.
///
/// The peak is a maximum, which gives single steps nothing to go by. In its place the energy
/// charges every station that stands above a goal, drawn somewhat below the present peak.
pub fn run<V: Variant>(
    assignment: &mut Assignment<V>,
    measure: &Measure,
    length: i64,
    rng: &mut Rng,
    budget: &mut Budget,
) {
    let (instance, copies) = (assignment.instance, f64::from(measure.copies));
    let (mut best, mut least) = (assignment.clone(), roughness(assignment));
    let peak = Peak::of(assignment).value();
    let goal = peak - (peak - measure.least_peak) * rng.random::<f64>().powi(2);
    let steepness = 2.0 * copies.sqrt() * (peak - measure.mean);
    let energy = |load: Time, copies: u32| {
        let over = (load as f64 / f64::from(copies) - goal).max(0.0);
        squared_gap(load, copies, measure.mean) + steepness * over
    };
    let typical = (instance.total as f64 / instance.tasks() as f64).powi(2);
    let cold = 0.02 * (least / copies).min(typical);
    let hot = (typical * 0.003_f64.powf(rng.random())).max(10.0 * cold);

    let (tasks, constant_work) = (instance.tasks() as u32, instance.shortcuts().constant_work);
    let batch = (STEP
        + if V::IS_PLAIN {
            0
        } else if instance.is_sum() {
            STEP
        } else {
            10 * STEP
        })
        * instance.tasks()
        + instance.graph.arcs();
    let batches = (length / batch as i64).max(1);
    let (mut temperature, cooling) = (hot, (cold / hot).powf(1.0 / batches as f64));
    for _ in 0..batches {
        for _ in 0..tasks {
            let task = below(rng, tasks);
            let Some(stop) = assignment.random_stop(task, rng) else { continue };
            let Some(change) = assignment.random_change(task, stop, rng) else { continue };
            let [from, to] = assignment.stations(change);
            let rise = || {
                if !constant_work {
                    let ([a, b], square) =
                        (assignment.durations_after(change), |time| (time as f64).powi(2));
                    return square(a) + square(b)
                        - square(assignment.duration(from))
                        - square(assignment.duration(to));
                }
                let rise = |station: u32, flow: Time| {
                    let (load, copies) =
                        (assignment.loads()[station as usize], assignment.copies(station));
                    energy(load + flow, copies) - energy(load, copies)
                };
                let flow = assignment.flow(change, &instance.time);
                rise(from, -flow) + rise(to, flow)
            };
            if from == to || assignment.fits(change) && accepts(rise(), temperature, rng) {
                keeps_stations(assignment, change);
            }
        }
        temperature *= cooling;
        let rough = roughness(assignment);
        if is_below(rough, least) {
            (best, least) = (assignment.clone(), rough);
        }
        if !budget.spend(batch) || measure.is_least(least) {
            break;
        }
    }
    *assignment = best;
}
