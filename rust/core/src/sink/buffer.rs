//! The output buffer: one allocation, which threads fill in place.

#![allow(unsafe_code, reason = "counting spare capacity as written")]

use std::mem::MaybeUninit;
use std::ops::Range;

use crate::error::Result;

use crate::system::memory;
use crate::system::pages::{self, HUGE_PAGE};

pub(crate) const STREAM_INSTEAD: &str =
    "; stream it in smaller chunks, write it to a file, or take one shard at a time";

/// Makes room for about `mean` more edges, with slack that a count is very unlikely to exceed.
///
/// Pages that are never written cost nothing.
pub(crate) fn reserve<T>(edges: &mut Vec<T>, mean: f64) -> Result<()> {
    let what = format_args!("an array of about {mean:.3e} edges");
    let more = mean + 8.0 * mean.sqrt() + 32.0;
    memory::reserve(edges, more, what, STREAM_INSTEAD)
}

/// The spare capacity of a vector, handed out in consecutive parts.
pub(crate) struct Spare<'a, T> {
    rest: &'a mut [MaybeUninit<T>],
    /// The address up to which pages have been asked for.
    prepared: usize,
    lead: usize,
}

/// A place for some items, and the items that must go there.
#[must_use = "the vector will count these items as written"]
pub(crate) struct Delivery<'a, T> {
    place: &'a mut [MaybeUninit<T>],
    items: Vec<T>,
    prepare: Range<usize>,
}

impl<'a, T: Copy> Spare<'a, T> {
    /// Gives `items` the next part, if they fit.
    pub(crate) fn assign(&mut self, items: Vec<T>) -> Option<Delivery<'a, T>> {
        let place = self.rest.split_off_mut(..items.len())?;
        // Two threads that touch a fresh huge page together would each clear a copy of it. So one
        // thread asks for each page, a little before any writes to it.
        let Range { start, end } = self.rest.as_ptr_range();
        let wanted = (start.addr() + self.lead).next_multiple_of(HUGE_PAGE).min(end.addr());
        let prepare = self.prepared..wanted.max(self.prepared);
        self.prepared = prepare.end;
        Some(Delivery { place, items, prepare })
    }
}

impl<T: Copy> Delivery<'_, T> {
    /// Writes the items, and returns their vector, empty, for reuse.
    pub(crate) fn complete(mut self) -> Vec<T> {
        self.write();
        std::mem::take(&mut self.items)
    }
}

impl<T> Delivery<'_, T> {
    fn write(&mut self) {
        pages::populate(std::mem::take(&mut self.prepare));
        for (slot, item) in self.place.iter_mut().zip(self.items.drain(..)) {
            slot.write(item);
        }
    }
}

/// A delivery that is dropped is still made, so no part that was handed out stays unwritten.
impl<T> Drop for Delivery<'_, T> {
    fn drop(&mut self) {
        self.write();
    }
}

/// Lends the spare capacity of `edges` to `fill`, for `threads` threads, and keeps what it wrote.
pub(crate) fn fill_spare<T: Copy, R>(
    edges: &mut Vec<T>,
    threads: usize,
    fill: impl FnOnce(&mut Spare<T>) -> R,
) -> R {
    let capacity = edges.capacity();
    let rest = edges.spare_capacity_mut();
    let mut spare =
        Spare { prepared: rest.as_ptr().addr(), lead: threads.min(16) * HUGE_PAGE / 2, rest };
    let result = fill(&mut spare);
    let length = capacity - spare.rest.len();
    // SAFETY: everything before `spare.rest` was in the vector or in a `Delivery`. A delivery writes
    // all of its part by the time it is dropped, none outlives `fill`, and this crate leaks none.
    unsafe { edges.set_len(length) };
    result
}
