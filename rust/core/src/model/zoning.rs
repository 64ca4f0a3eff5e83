//! Which tasks `together` forces into one station.

use super::{Lists, Task};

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
