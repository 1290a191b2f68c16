//! Loops that read a few items before they write anything.
//!
//! A CPU that may not speculate past stores, as in many virtual machines, holds back every load
//! until the addresses of all earlier stores are known. A counting sort then waits for each item in
//! turn, and takes nearly twice as long. These loops wait once for a group.

use std::hint::black_box;

const GROUP: usize = 4;

/// Calls `visit` for each of `items`, in order.
#[inline(always)]
pub(super) fn for_each<T: Copy>(items: &[T], mut visit: impl FnMut(T)) {
    let (groups, rest) = items.as_chunks::<GROUP>();
    for &[a, b, c, d] in groups {
        visit(a);
        visit(b);
        visit(c);
        visit(d);
    }
    for &item in rest {
        visit(item);
    }
}

/// Finds the `place` of each of `items`, in order, and `put`s it there.
#[inline(always)]
pub(super) fn scatter<T: Copy>(
    items: &[T],
    mut place: impl FnMut(T) -> usize,
    mut put: impl FnMut(usize, T),
) {
    let (groups, rest) = items.as_chunks::<GROUP>();
    for group in groups {
        let [a, b, c, d] = *group;
        let places = [place(a), place(b), place(c), place(d)];
        // Four wide items would not stay in registers, so they are read again.
        let [a, b, c, d] = if size_of::<T>() > 8 { black_box(group) } else { &[a, b, c, d] };
        put(places[0], *a);
        put(places[1], *b);
        put(places[2], *c);
        put(places[3], *d);
    }
    for &item in rest {
        put(place(item), item);
    }
}
