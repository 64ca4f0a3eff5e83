use super::brief::Brief;
use crate::model::bits;
use crate::tune;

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
        let (model, evaporation) = (brief.auto.model, tune("rho", 0.2) as f32);
        let power = tune("tp", 1.0) as f32; self.level.resize(model.tasks(), 0.0);
        for (level, task) in self.level.iter_mut().zip(0..) {
            let size = model.time[task as usize] as f32 / brief.tight.cycle as f32;
            let deposit = if bits::has(placed, task) { 0.0 } else { size.powf(power) };
            *level += evaporation * (deposit - *level);
        }
    }

    pub fn raise(&self, prices: &mut [f32], strength: f32) {
        prices.iter_mut().zip(&self.level).for_each(|(price, level)| *price += strength * level);
    }
}
