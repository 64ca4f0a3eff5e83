//! Tasks that must share a station, and tasks that may not.

use crate::model::{Lists, Problem, Task, Time};

#[derive(Debug)]
pub struct Zoning {
    /// By task: those that may not share its station.
    pub apart: Lists,
    /// By group: tasks that must share a station, and could not be merged into one.
    pub groups: Lists,
    /// By task, or empty without groups.
    group_of: Vec<Option<u32>>,
}

impl Zoning {
    pub(super) const NONE: Self =
        Self { apart: Lists::NONE, groups: Lists::NONE, group_of: Vec::new() };

    pub(super) fn new(problem: &Problem, merged: &[Task]) -> Self {
        let mut group_of = Vec::new();
        if !problem.together.is_empty() && !problem.merges() {
            let between = if problem.u_line { &[] } else { &problem.arcs[..] };
            let component = components(merged.len(), between, &problem.together);
            let members = Lists::new(component.iter().copied().zip(0..));
            group_of.extend(component.iter().map(|&it| (members.of(it).len() > 1).then_some(it)));
        }
        let apart = problem.apart.iter().map(|&(a, b)| (merged[a as usize], merged[b as usize]));
        let members = group_of.iter().zip(0..).filter_map(|(&group, task)| Some((group?, task)));
        let groups = Lists::new(members);
        Self { apart: Lists::new(apart.flat_map(|(a, b)| [(a, b), (b, a)])), groups, group_of }
    }

    pub fn is_empty(&self) -> bool {
        self.apart.is_empty() && self.groups.is_empty()
    }

    pub fn enemies(&self, task: Task) -> &[Task] {
        self.apart.of(task)
    }

    pub fn group(&self, task: Task) -> Option<u32> {
        self.group_of.get(task as usize).copied().flatten()
    }

    pub fn binds(&self, task: Task) -> bool {
        !self.enemies(task).is_empty() || self.group(task).is_some()
    }

    /// A task and all that change station with it.
    #[inline]
    pub fn with_group(&self, task: Task) -> impl Iterator<Item = Task> + Clone {
        let group = self.group(task).map_or(&[][..], |group| self.groups.of(group));
        group.is_empty().then_some(task).into_iter().chain(group.iter().copied())
    }

    /// The size that changes station with a task.
    #[inline]
    pub fn carried(&self, size: &[Time], task: Task) -> Time {
        let whole = |group| self.groups.of(group).iter().map(|&task| size[task as usize]).sum();
        self.group(task).map_or(size[task as usize], whole)
    }

    /// Whether tasks that must share a station are also to be kept apart.
    pub fn is_contradictory(&self) -> bool {
        let joined = |a, b| a == b || self.group(a).is_some() && self.group(a) == self.group(b);
        (0..self.apart.keys()).any(|task| self.enemies(task).iter().any(|&it| joined(task, it)))
    }
}

/// Numbers the strongly connected components of `arcs` with each pair joined both ways, in
/// order of their first tasks. With the precedences as `arcs`, a component also holds whatever
/// lies between its tasks. Kosaraju's algorithm, with explicit stacks.
pub fn components(tasks: usize, arcs: &[(Task, Task)], together: &[(Task, Task)]) -> Vec<u32> {
    let edges = arcs.iter().copied().chain(together.iter().flat_map(|&(a, b)| [(a, b), (b, a)]));
    let (out, into) = (Lists::new(edges.clone()), Lists::new(edges.map(|(a, b)| (b, a))));

    let mut finished = Vec::with_capacity(tasks);
    let mut seen = vec![false; tasks];
    let mut path = Vec::new();
    for root in 0..tasks as Task {
        if !std::mem::replace(&mut seen[root as usize], true) {
            path.push((root, out.of(root).iter()));
        }
        while let Some((task, rest)) = path.last_mut() {
            if let Some(&next) = rest.find(|&&next| !seen[next as usize]) {
                seen[next as usize] = true;
                path.push((next, out.of(next).iter()));
            } else {
                finished.push(*task);
                path.pop();
            }
        }
    }

    let mut leader = vec![None; tasks];
    let mut stack = Vec::new();
    for &root in finished.iter().rev() {
        stack.push(root);
        while let Some(task) = stack.pop() {
            if leader[task as usize].is_none() {
                leader[task as usize] = Some(root);
                stack.extend(into.of(task));
            }
        }
    }

    let mut number = vec![None; tasks];
    let mut used = 0..;
    let fresh = |root: Task| *number[root as usize].get_or_insert_with(|| used.next().unwrap_or(0));
    leader.into_iter().flatten().map(fresh).collect()
}
