//! Room for a batch, and finding the few items that need a closer look.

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

/// The places of the bits that are set, from the lowest.
#[inline(always)]
pub(crate) fn ones(mut marks: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = std::num::NonZero::new(marks)?.trailing_zeros();
        marks &= marks - 1;
        Some(place as usize)
    })
}

/// Calls `visit` with the place of each item that passes `test`, in order.
#[inline(always)]
pub(crate) fn for_each_marked<T: Copy>(
    items: &[T],
    test: impl Fn(T) -> bool,
    mut visit: impl FnMut(usize),
) {
    for (number, chunk) in items.chunks(64).enumerate() {
        // Two calls, so that a full chunk is compiled with its length known.
        let marked = match <&[T; 64]>::try_from(chunk) {
            Ok(full) => marks(full, &test),
            Err(_) => marks(chunk, &test),
        };
        for place in ones(marked) {
            visit(64 * number + place);
        }
    }
}
