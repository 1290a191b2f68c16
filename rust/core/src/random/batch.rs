//! Helpers for batches: reusable buffers, and finding the few items that need a slower path.

use crate::kernel::Kernel;

/// The first `length` of `items`. Grows the vector if it is shorter, and clears nothing.
#[inline(always)]
pub(crate) fn room<T: Clone + Default>(items: &mut Vec<T>, length: usize) -> &mut [T] {
    if items.len() < length {
        items.resize(length, T::default());
    }
    &mut items[..length]
}

/// Bit i tells whether item i, of at most 64, passes `test`. The loop vectorises.
#[inline(always)]
pub(crate) fn marks<T: Copy>(items: &[T], test: impl Fn(T) -> bool) -> u64 {
    let mark = |marks, (i, &item)| marks | u64::from(test(item)) << i;
    // The two arms are the same loop, so that the usual case is compiled with a known length.
    match <&[T; 64]>::try_from(items) {
        Ok(full) => full.iter().enumerate().fold(0, mark),
        Err(_) => items.iter().enumerate().fold(0, mark),
    }
}

/// The indices of the set bits in some words of [`marks`], in order.
#[inline(always)]
pub(crate) fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(number, &word)| {
        let mut left = word;
        std::iter::from_fn(move || {
            let place = (left != 0).then(|| 64 * number + left.trailing_zeros() as usize);
            left &= left.wrapping_sub(1);
            place
        })
    })
}

/// Appends to `places` the indices of the items that pass `test`, in order.
#[inline(always)]
pub(crate) fn find<T: Copy>(
    kernel: Kernel,
    items: &[T],
    test: impl Fn(T) -> bool,
    places: &mut Vec<usize>,
) {
    kernel.run(
        #[inline(always)]
        |_| {
            for (number, chunk) in items.chunks(64).enumerate() {
                ones(&[marks(chunk, &test)]).for_each(|place| places.push(64 * number + place));
            }
        },
    );
}
