use std::panic::resume_unwind;
use std::sync::{Mutex, PoisonError};
use std::thread;

/// Runs `work` on every item at once, the first on the calling thread, and returns the results in
/// the items' order.
///
/// The threads live for this call only. A global pool such as rayon's would not survive `fork`.
/// Where the system refuses a thread, the calling thread does its work.
pub fn side_by_side<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    if items.len() <= 1 {
        return items.into_iter().map(work).collect();
    }
    let items: Vec<_> = items.into_iter().map(|item| Mutex::new(Some(item))).collect();
    let run = |item: &Mutex<Option<T>>| {
        item.lock().unwrap_or_else(PoisonError::into_inner).take().map(&work)
    };
    thread::scope(|scope| {
        let spawn = |item| thread::Builder::new().spawn_scoped(scope, move || run(item));
        let others: Vec<_> = items[1..].iter().map(|item| (item, spawn(item))).collect();
        let first = run(&items[0]);
        let rest = others.into_iter().map(|(item, thread)| match thread {
            Ok(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
            Err(_) => run(item),
        });
        std::iter::once(first).chain(rest).flatten().collect()
    })
}
