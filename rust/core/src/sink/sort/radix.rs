//! A stable radix sort of records.

use std::ops::Range;

use super::record::{Field, Record};
use crate::cast::index;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::system::interrupt;

/// The counters of a digit this long stay in the first-level cache.
const MOST_DIGIT_BITS: u32 = 11;

/// Records of more bytes than this are first split into parts that fit the second-level cache.
const CACHED_BYTES: usize = 1 << 19;

/// The bytes that such a part should have.
const PART_BYTES: usize = 1 << 16;

type Counts = [u32; 1 << MOST_DIGIT_BITS];

/// Sorts `records` by their `bits`, with as many `spare` ones to work in. Returns whether the result
/// is in `spare`.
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
    records.iter().for_each(|&record| places[index(digit.of(record))] += 1);
    to_starts(&mut places);
    for &record in &*records {
        let place = &mut places[index(digit.of(record))];
        spare[*place] = record;
        *place += 1;
    }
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
    // The remainder changes nothing, and shows that no bound needs a check.
    let value = |digit: Field, record: R| index(digit.of(record)) % (1 << MOST_DIGIT_BITS);
    let [mut places, mut counts] = [&mut [0; _], &mut [0; _]] as [&mut Counts; 2];

    // Each pass counts what the next one will sort by.
    let first = digit(0);
    from.iter().for_each(|&record| counts[value(first, record)] += 1);
    for pass in 0..passes {
        let (own, next) = (digit(pass), digit((pass + 1) % passes));
        (places, counts) = (counts, places);
        to_starts(&mut places[..=index(own.mask)]);
        let mut put = |record: R| {
            let place = places[value(own, record)];
            places[value(own, record)] = place + 1;
            to[place as usize] = record;
        };
        if pass + 1 < passes {
            counts[..=index(next.mask)].fill(0);
            for &record in &*from {
                put(record);
                counts[value(next, record)] += 1;
            }
        } else {
            from.iter().copied().for_each(put);
        }
        (from, to) = (to, from);
    }
    passes % 2 == 1
}

/// Turns the lengths of consecutive runs into their starts.
#[inline(always)]
pub(super) fn to_starts<T: Copy + Default + std::ops::Add<Output = T>>(counts: &mut [T]) {
    counts.iter_mut().fold(T::default(), |start, count| start + std::mem::replace(count, start));
}
