use crate::bounds;
use crate::fill::Frame;
use crate::model::{Model, Side, Task, Time};

/// A lower bound on the moves of any line of at most so many copies; `u32::MAX` if there is none.
///
/// Each old station loses the tasks that can no longer stand there, and then the fewest that bring
/// it within every capacity.
pub fn least_moves(model: &Model, cycle: Time, copies: u32) -> u32 {
    let frame = Frame::new(model, cycle, copies, u32::MAX, None);
    if !frame.is_possible() || bounds::classic(model, cycle) > copies {
        return u32::MAX;
    }
    let may_stay = |task: Task, old: u32| {
        let latest = |side: Side| frame.latest[side as usize][task as usize];
        let in_window = || old <= latest(Side::Front) && copies - 1 - old <= latest(Side::Back);
        old < copies && model.allows(task, old) && (model.max_parallel > 1 || in_window())
    };
    let widest = model.max_parallel.min(copies);
    let further = model.extra.iter().map(|extra| (&extra.size, extra.room(cycle, widest)));
    let rows = further.chain([(&model.time, cycle * Time::from(widest))]);
    let mut sizes = Vec::new();
    let lost = |old: u32| {
        // A merged task is listed once for each of its parts that stood here.
        let residents = model.residents.of(old).chunk_by(|a, b| a == b);
        let staying = residents.filter(|same| may_stay(same[0], old));
        let evicted = |(row, room): (&Vec<Time>, Time)| {
            sizes.clear();
            sizes.extend(staying.clone().map(|same| row[same[0] as usize]));
            sizes.sort_unstable();
            let rooms = sizes.iter().scan(room, |room, size| {
                *room -= size;
                Some(*room)
            });
            rooms.filter(|&room| room < 0).count()
        };
        let banished = model.residents.of(old).len() - staying.clone().flatten().count();
        (banished + rows.clone().map(evicted).max().unwrap_or(0)) as u32
    };
    (0..model.residents.keys()).map(lost).sum()
}
