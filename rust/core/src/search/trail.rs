use super::brief::Brief;
use crate::model::bits;

const EVAPORATION: f32 = 0.2;

/// The colony's memory, carried over to prices: a task that failed passes have left stranded
/// becomes dearer, so that later passes place it sooner. The trail evaporates as pheromone does.
#[derive(Debug, Default)]
pub struct Trail {
    /// By task, from 0 to 1.
    level: Vec<f32>,
}

impl Trail {
    /// Learns from the partial line at which a pass died.
    pub fn learn(&mut self, brief: &Brief, placed: &[u64]) {
        let model = brief.auto.model;
        self.level.resize(model.tasks(), 0.0);
        for (level, task) in self.level.iter_mut().zip(0..) {
            let size = model.time[task as usize] as f32 / brief.tight.cycle as f32;
            let deposit = if bits::has(placed, task) { 0.0 } else { size };
            *level += EVAPORATION * (deposit - *level);
        }
    }

    pub fn raise(&self, prices: &mut [f32], strength: f32) {
        prices.iter_mut().zip(&self.level).for_each(|(price, level)| *price += strength * level);
    }
}
