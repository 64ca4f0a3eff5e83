use crate::model::{Line, Model, Side, Task};

/// The old line on `count` stations, bent as far as the precedences, the allowed stations and the
/// groups demand. New tasks join their last predecessor. Capacities and `apart` are ignored.
pub fn project(model: &Model, count: u32) -> Option<Line> {
    let last = if model.u_line { 2 * count - 1 } else { count - 1 };
    let station = |stop: u32| stop.min(2 * count - 1 - stop);
    let stops_of = |station: u32| [station, 2 * count - 1 - station];
    // Stops at which the task is allowed, the nearest before and after `stop` among them.
    let allowed_near = |task: Task, stop: u32| {
        let at = station(stop);
        let near = model.allowed.get(task as usize).map_or([Some(at), None, None], |set| {
            [set.first_from(at), set.last_until(at), set.last_until(count - 1)]
        });
        near.into_iter().flatten().filter(|&at| at < count).flat_map(stops_of)
    };

    let mut latest = vec![last; model.tasks()];
    for task in model.graph.order(Side::Back) {
        let after = model.graph.next(Side::Front, task).iter();
        let most = after.fold(last, |most, &after| most.min(latest[after as usize]));
        latest[task as usize] = allowed_near(task, most).filter(|&stop| stop <= most).max()?;
    }

    let mut stops = vec![0; model.tasks()];
    let mut gathered = vec![None; model.groups.keys() as usize];
    for task in model.graph.order(Side::Front) {
        let before = model.graph.next(Side::Back, task).iter();
        let first = before.fold(0, |first, &before| first.max(stops[before as usize]));
        let range = first..=latest[task as usize];
        let group = model.group(task).map(|group| &mut gathered[group as usize]);
        let stop = if let Some(&mut Some(at)) = group {
            stops_of(at).into_iter().find(|stop| range.contains(stop) && model.allows(task, at))?
        } else {
            let home = model.homes.of(task).first().map(|&home| stops_of(home.min(count - 1)));
            let wish = home.map_or(
                first,
                |[out, back]| {
                    if model.u_line && out < first { back } else { out }
                },
            );
            let wish = wish.clamp(first, *range.end());
            let near = allowed_near(task, wish).chain([*range.end()]);
            near.filter(|stop| range.contains(stop)).min_by_key(|stop| stop.abs_diff(wish))?
        };
        group.into_iter().for_each(|group| *group = Some(station(stop)));
        stops[task as usize] = stop;
    }
    Some(Line { station: stops.into_iter().map(station).collect(), count, reversed: false })
}
