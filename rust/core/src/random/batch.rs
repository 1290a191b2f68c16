//! Room for a batch, and finding the few items that need a closer look.

use crate::kernel::Kernel;

/// The first `length` of `items`, which are only written to if they are too few.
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
    items.iter().enumerate().fold(0, |marks, (i, &item)| marks | u64::from(test(item)) << i)
}

/// Appends to `places` those of the items that pass `test`, in order.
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
                // Two calls, so that a full chunk is compiled with its length known.
                let mut marked = match <&[T; 64]>::try_from(chunk) {
                    Ok(full) => marks(full, &test),
                    Err(_) => marks(chunk, &test),
                };
                while marked != 0 {
                    places.push(64 * number + marked.trailing_zeros() as usize);
                    marked &= marked - 1;
                }
            }
        },
    );
}
