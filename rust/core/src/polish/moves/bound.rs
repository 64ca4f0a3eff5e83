use crate::bounds;
use crate::fill::StationWindows;
use crate::model::{Instance, Time};
use crate::restrictions::Caps;

/// A lower bound on the moves of any line of at most so many copies; `u32::MAX` if there is none.
///
/// Each old station loses the tasks that can no longer stand there, and then the fewest that bring
/// it within every capacity.
pub fn least_moves(instance: &Instance, cycle: Time, copies: u32) -> u32 {
    let (relaxed, rules) = (instance.stations.relax(instance, cycle), &instance.rules);
    let windows = StationWindows::new(&relaxed, copies, Caps::NONE, None);
    if !windows.is_possible() || bounds::classic(&relaxed) > copies {
        return u32::MAX;
    }
    let rows = relaxed.rows(instance.max_parallel.min(copies));
    let mut sizes = Vec::new();
    let lost = |old: u32| {
        // A merged task is listed once for each of its parts that stood here.
        let residents = rules.old.residents.of(old).chunk_by(|a, b| a == b);
        let staying = residents.filter(|same| windows.may_hold(same[0], old));
        let evicted = |(row, room): (&[Time], Time)| {
            sizes.clear();
            sizes.extend(staying.clone().map(|same| row[same[0] as usize]));
            sizes.sort_unstable();
            let rooms = sizes.iter().scan(room, |room, size| {
                *room -= size;
                Some(*room)
            });
            rooms.filter(|&room| room < 0).count()
        };
        let banished = rules.old.residents.of(old).len() - staying.clone().flatten().count();
        (banished + rows.clone().map(evicted).max().unwrap_or(0)) as u32
    };
    (0..rules.old.residents.keys()).map(lost).sum()
}
