//! One stable sort, for every list that is sorted outside an inner loop.
//!
//! The compiler makes a new copy of the standard sort for each element type and each comparison, and every copy adds 4
//! KB to the wasm. These functions sort indices through a `dyn` comparison, so they all use the same copy.

use std::cmp::Ordering;

/// The indices from 0 to `len − 1`, sorted by `order`. Indices that compare equal stay in ascending order.
pub(crate) fn sorted_indices(len: usize, order: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..len).collect();
    indices.sort_by(|&a, &b| order(a, b));
    indices
}

pub(crate) fn sorted_by<T>(items: Vec<T>, order: impl Fn(&T, &T) -> Ordering) -> Vec<T> {
    let indices = sorted_indices(items.len(), &|a, b| order(&items[a], &items[b]));
    // Each item is moved out exactly once, so none has to be cloned.
    let mut items: Vec<Option<T>> = items.into_iter().map(Some).collect();
    indices.into_iter().filter_map(|index| items[index].take()).collect()
}

pub(crate) fn sorted_by_key<T, K: Ord>(items: Vec<T>, key: impl Fn(&T) -> K) -> Vec<T> {
    sorted_by(items, |a, b| key(a).cmp(&key(b)))
}
