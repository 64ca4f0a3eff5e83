use super::Filler;
use crate::model::{Task, Time, bits};

/// Finds the tasks that could join a freshly opened station, with buffers that are reused.
#[derive(Debug, Default)]
pub(super) struct Reach {
    /// By task: how many of the neighbours it waits for are within reach.
    met: Vec<u32>,
    found: Vec<Task>,
}

impl Reach {
    /// Sets `ranks` to the tasks that fit the station together with all that they wait for.
    /// Returns the work done.
    pub fn find<const RICH: bool>(&mut self, filler: &Filler<RICH>, ranks: &mut [u64]) -> usize {
        let (model, ranking) = (filler.model, &filler.ranking);
        let Some(closure) = model.cheap_closure() else {
            ranks.fill(0);
            (0..model.tasks() as Task)
                .filter(|&task| !bits::has(&filler.placed, task))
                .for_each(|task| bits::insert(ranks, ranking.rank[task as usize]));
            return 2 * model.tasks();
        };
        self.met.resize(model.tasks(), 0);
        ranks.fill(0);
        let mut work = 0;
        for (end, side) in [filler.side, filler.side.opposite()]
            .into_iter()
            .enumerate()
            .take(1 + usize::from(filler.is_u_line()))
        {
            let waiting = &filler.waiting[end];
            let ready = bits::ones(&filler.ready).map(|rank| ranking.task[rank as usize]);
            self.found.extend(ready.filter(|&task| waiting[task as usize] == 0));
            let mut done = 0;
            while let Some(&task) = self.found.get(done) {
                done += 1;
                bits::insert(ranks, ranking.rank[task as usize]);
                for &next in model.graph.next(side, task) {
                    self.met[next as usize] += 1;
                    if self.met[next as usize] == waiting[next as usize]
                        && !bits::has(&filler.placed, next)
                    {
                        let before =
                            bits::difference(closure.after(side.opposite(), next), &filler.placed);
                        if before.chain([next]).map(|task| model.time[task as usize]).sum::<Time>()
                            <= filler.room()
                        {
                            self.found.push(next);
                        }
                    }
                }
            }
            work += done * (16 + model.words());
            for task in self.found.drain(..) {
                model.graph.next(side, task).iter().for_each(|&next| self.met[next as usize] = 0);
            }
        }
        work
    }
}
