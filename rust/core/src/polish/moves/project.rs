use crate::model::{Back, Front, Instance, Line, Task};
use crate::restrictions::Restrictions;

/// A line of `count` stations with each task near the stop that it may `wish` for, given its first,
/// bent as far as the precedences, the allowed stations and the groups demand. Capacities and
/// `apart` are ignored.
pub fn project(instance: &Instance, count: u32, wish: impl Fn(Task, u32) -> u32) -> Option<Line> {
    let Restrictions { allowed, zoning, .. } = &instance.rules;
    let last = if instance.u_line { 2 * count - 1 } else { count - 1 };
    let station = |stop: u32| stop.min(2 * count - 1 - stop);
    let stops_of = |station: u32| [station, 2 * count - 1 - station];
    // Stops at which the task is allowed, the nearest before and after `stop` among them.
    let allowed_near = |task: Task, stop: u32| {
        let at = station(stop);
        let [before, last] = [at, count - 1].map(|until| allowed.last_until(task, until));
        let near = [allowed.first_from(task, at), before, last];
        near.into_iter().flatten().filter(|&at| at < count).flat_map(stops_of)
    };

    let mut latest = vec![last; instance.tasks()];
    for task in instance.graph.order(Back) {
        let after = instance.graph.next(Front, task).iter();
        let most = after.fold(last, |most, &after| most.min(latest[after as usize]));
        latest[task as usize] = allowed_near(task, most).filter(|&stop| stop <= most).max()?;
    }

    let mut stops = vec![0; instance.tasks()];
    let mut gathered = vec![None; zoning.groups.keys() as usize];
    for task in instance.graph.order(Front) {
        let before = instance.graph.next(Back, task).iter();
        let first = before.fold(0, |first, &before| first.max(stops[before as usize]));
        let range = first..=latest[task as usize];
        let group = zoning.group(task).map(|group| &mut gathered[group as usize]);
        let stop = if let Some(&mut Some(at)) = group {
            stops_of(at)
                .into_iter()
                .find(|stop| range.contains(stop) && allowed.allows(task, at))?
        } else {
            let wish = wish(task, first).clamp(first, *range.end());
            let near = allowed_near(task, wish).chain([*range.end()]);
            near.filter(|stop| range.contains(stop)).min_by_key(|stop| stop.abs_diff(wish))?
        };
        group.into_iter().for_each(|group| *group = Some(station(stop)));
        stops[task as usize] = stop;
    }
    Some(Line { station: stops.into_iter().map(station).collect(), count, ..Line::default() })
}
