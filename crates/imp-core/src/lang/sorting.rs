//! Sorting in little code. The standard sort adds 4 KB of wasm at each use.

use std::collections::BinaryHeap;

/// Stable.
pub(crate) fn sort_by_key<T, K: Ord>(items: &mut Vec<T>, key: impl Fn(&T) -> K) {
    let order: BinaryHeap<(K, usize)> = items.iter().map(key).zip(0..).collect();
    let mut unsorted: Vec<Option<T>> = items.drain(..).map(Some).collect();
    items.extend(order.into_sorted_vec().into_iter().filter_map(|(_, at)| unsorted[at].take()));
}

#[test]
fn equal_keys_keep_their_order() {
    let mut words = vec!["while", "if", "skip", "do", "else"];
    sort_by_key(&mut words, |word| word.len());
    assert_eq!(words, ["if", "do", "skip", "else", "while"]);
}
