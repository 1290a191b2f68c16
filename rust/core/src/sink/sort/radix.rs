//! A stable radix sort of records.

use std::ops::{Add, Range};

use super::grouped;
use super::record::{Field, Record};
use crate::cast::index;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::system::interrupt;

/// The counters of a digit this long stay in the first-level cache.
const MOST_DIGIT_BITS: u32 = 11;

/// Records of more bytes than this are first split into parts that fit the second-level cache.
const CACHED_BYTES: usize = 1 << 19;

/// About how many bytes each of those parts gets.
const PART_BYTES: usize = 1 << 16;

type Counts = [u32; 1 << MOST_DIGIT_BITS];

/// Sorts `records` by the given `bits`, using `spare`, of the same length, as scratch. Returns
/// whether the result is in `spare`.
pub(super) fn sort<R: Record>(
    records: &mut [R],
    spare: &mut [R],
    bits: Range<u32>,
) -> Result<bool> {
    interrupt::check()?;
    if bits.is_empty() || records.len() < 2 {
        Ok(false)
    } else if size_of_val(records) <= CACHED_BYTES {
        Ok(Kernel::fastest().run(
            #[inline(always)]
            |_| lowest_digit_first(records, spare, bits),
        ))
    } else {
        highest_digit_first(records, spare, bits).map(|()| true)
    }
}

/// Splits the records by one digit, and sorts each part. The result is in `spare`.
fn highest_digit_first<R: Record>(
    records: &mut [R],
    spare: &mut [R],
    bits: Range<u32>,
) -> Result<()> {
    let wanted = (size_of_val(records) / PART_BYTES).ilog2().min(MOST_DIGIT_BITS);
    let length = wanted.min(bits.end - bits.start);
    let digit = Field::new(bits.end - length, length);
    let mut places = vec![0; 1 << length];
    grouped::for_each(records, |record| places[index(digit.of(record))] += 1);
    to_starts(&mut places);
    let place = |record| next(&mut places[index(digit.of(record))]);
    grouped::scatter(records, place, |place, record| spare[place] = record);
    let mut start = 0;
    for end in places {
        let (part, room) = (&mut spare[start..end], &mut records[..end - start]);
        if sort(part, room, bits.start..digit.shift)? {
            part.copy_from_slice(room);
        }
        start = end;
    }
    Ok(())
}

/// Sorts with one pass for each digit. Returns whether the result is in `to`.
#[inline(always)]
fn lowest_digit_first<'a, R: Record>(
    mut from: &'a mut [R],
    mut to: &'a mut [R],
    bits: Range<u32>,
) -> bool {
    let total = bits.end - bits.start;
    let passes = total.div_ceil((from.len() | 16).ilog2().min(MOST_DIGIT_BITS));
    let digit = |pass: u32| {
        let (start, end) = (total * pass / passes, total * (pass + 1) / passes);
        Field::new(bits.start + start, end - start)
    };
    let mut counts: [Counts; 3] = [[0; _]; _];
    let mut pass = 0;
    while pass < passes {
        // One pass over the records counts the values of up to three digits.
        let counted = if passes - pass > 3 { 2 } else { passes - pass };
        let digits = [0, 1, 2].map(|later| digit(pass + later.min(counted - 1)));
        match counted {
            1 => count::<R, 1>(from, &digits, &mut counts),
            2 => count::<R, 2>(from, &digits, &mut counts),
            _ => count::<R, 3>(from, &digits, &mut counts),
        }
        for (&digit, places) in digits.iter().zip(&mut counts).take(counted as usize) {
            to_starts(&mut places[..=index(digit.mask)]);
            let place = |record| next(&mut places[value(digit, record)]) as usize;
            grouped::scatter(from, place, |place, record| to[place] = record);
            (from, to) = (to, from);
        }
        pass += counted;
    }
    passes % 2 == 1
}

/// Counts the values of the first `N` of the `digits`.
#[inline(always)]
fn count<R: Record, const N: usize>(records: &[R], digits: &[Field; 3], counts: &mut [Counts; 3]) {
    let digits = *digits;
    (0..N).for_each(|number| counts[number][..=index(digits[number].mask)].fill(0));
    grouped::for_each(
        records,
        #[inline(always)]
        |record| {
            for number in 0..N {
                counts[number][value(digits[number], record)] += 1;
            }
        },
    );
}

/// The value of a digit. The remainder never changes it, but lets the compiler drop a bounds check.
#[inline(always)]
fn value(digit: Field, record: impl Record) -> usize {
    index(digit.of(record)) % (1 << MOST_DIGIT_BITS)
}

/// Returns `place` and advances it by one.
#[inline(always)]
pub(super) fn next<T: Copy + From<u8> + Add<Output = T>>(place: &mut T) -> T {
    std::mem::replace(place, *place + 1.into())
}

/// Turns the lengths of consecutive runs into their starts.
#[inline(always)]
pub(super) fn to_starts<T: Copy + Default + Add<Output = T>>(counts: &mut [T]) {
    counts.iter_mut().fold(T::default(), |start, count| start + std::mem::replace(count, start));
}
