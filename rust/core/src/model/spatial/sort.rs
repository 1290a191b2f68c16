//! Radix sorts of the vertices, by weight class and by Morton key. They are part of the stream
//! version.

use std::ops::Range;

use super::order::{Order, WHAT, extremes, in_parts};
use super::space::lesser;
use crate::cast::{floor_u64, index, low_u32, truncate_i64};
use crate::error::Result;
use crate::number::pow2;
use crate::system::memory;

/// The most bits in a digit of the radix sort, and in the index of a table of key bits.
const DIGIT: u32 = 11;

/// Sorts runs of slots.
pub(super) struct Sorter {
    /// Each slot's key in the last sort that it took part in.
    pub(super) keys: Vec<u32>,
    /// For each slot of the run, its key and then its place in the run.
    records: Vec<u64>,
    spare: Vec<u64>,
}

impl Sorter {
    pub(super) fn new(slots: usize) -> Result<Self> {
        let (records, spare) = (memory::zeroed(slots, WHAT)?, memory::zeroed(slots, WHAT)?);
        Ok(Self { keys: memory::zeroed(slots, WHAT)?, records, spare })
    }

    /// Sorts `slots` into classes whose ln weight spans `width`, the heaviest first.
    pub(super) fn by_class(
        &mut self,
        order: &mut Order,
        slots: Range<usize>,
        width: f64,
    ) -> Result<()> {
        let ln_weights = &order.ln_weights[slots.clone()];
        let [least, most] = extremes(ln_weights);
        let class = |ln_weight: f64| floor_u64((ln_weight - least) * (1.0 / width));
        let last = class(most);
        if last == 0 {
            return Ok(());
        }
        in_parts(0..slots.len(), |part| {
            for (place, record) in part.clone().zip(&mut self.records[part]) {
                *record = (last - class(ln_weights[place])) << 32 | place as u64;
            }
        })?;
        self.sort(order, slots, last.ilog2() + 1)
    }

    /// Sorts `slots` by Morton keys within their own box, or by weight if that box is a point. The
    /// first and last keys then differ, unless the vertices are all alike.
    pub(super) fn by_position(&mut self, order: &mut Order, slots: Range<usize>) -> Result<()> {
        let mut columns: Vec<_> = order.axes.iter().map(|axis| &axis[slots.clone()]).collect();
        let mut ranges: Vec<_> = columns.iter().map(|column| extremes(column)).collect();
        let is_point = |ranges: &[[f64; 2]]| ranges.iter().all(|[low, high]| low == high);
        if is_point(&ranges) && !order.ln_weights.is_empty() {
            columns = vec![&order.ln_weights[slots.clone()]];
            ranges = vec![extremes(columns[0])];
        }
        if is_point(&ranges) {
            return Ok(());
        }
        // Each bit of the key halves the longest side that is left.
        let bits = (slots.len().ilog2() + 3).min(32);
        let mut sides: Vec<_> =
            ranges.iter().map(|[low, high]| (high - low).min(f64::MAX)).collect();
        let mut masks = vec![0u32; sides.len()];
        for bit in (0..bits).rev() {
            let longest = (0..sides.len()).fold(0, |a, b| if sides[b] > sides[a] { b } else { a });
            masks[longest] |= 1 << bit;
            sides[longest] /= 2.0;
        }
        let records = &mut self.records[..slots.len()];
        records.iter_mut().zip(0..).for_each(|(record, place)| *record = place);
        for ((column, range), mask) in columns.into_iter().zip(ranges).zip(masks) {
            add_key_bits(records, column, range, mask)?;
        }
        self.sort(order, slots, bits)
    }

    /// Sorts the records by their keys of so many `bits`, stably, and the `slots` with them.
    fn sort(&mut self, order: &mut Order, slots: Range<usize>, bits: u32) -> Result<()> {
        let (mut records, mut spare) =
            (&mut self.records[..slots.len()], &mut self.spare[..slots.len()]);
        let digit_bits = bits.div_ceil(bits.div_ceil(DIGIT));
        for shift in (32..32 + bits).step_by(digit_bits as usize) {
            let digit = |record: u64| index(record >> shift & ((1 << digit_bits) - 1));
            let (mut places, mut end) = (vec![0u32; 1 << digit_bits], 0);
            records.iter().for_each(|&record| places[digit(record)] += 1);
            places.iter_mut().for_each(|place| (*place, end) = (end, end + *place));
            in_parts(0..records.len(), |part| {
                for &record in &records[part] {
                    let place = &mut places[digit(record)];
                    spare[*place as usize] = record;
                    *place += 1;
                }
            })?;
            std::mem::swap(&mut records, &mut spare);
        }
        let keys = self.keys[slots.clone()].iter_mut().zip(&*records);
        keys.for_each(|(key, record)| *key = low_u32(record >> 32));
        permute(&mut order.vertices[slots.clone()], records, spare)?;
        let columns = order
            .axes
            .iter_mut()
            .chain([&mut order.ln_weights])
            .filter(|column| !column.is_empty());
        columns
            .into_iter()
            .try_for_each(|column| permute(&mut column[slots.clone()], records, spare))
    }
}

/// Writes the place of each of `values` between `low` and `high` into the key bits under `mask`.
fn add_key_bits(
    records: &mut [u64],
    values: &[f64],
    [low, high]: [f64; 2],
    mut mask: u32,
) -> Result<()> {
    // The unit keeps the side, and the factor, clear of overflow.
    let unit = match high - low {
        side if side > pow2(900) => pow2(-200),
        side if side < pow2(-900) => pow2(200),
        _ => 1.0,
    };
    let cells = pow2(mask.count_ones().into());
    let factor = cells / (high * unit - low * unit);
    let cell = |x: f64| {
        truncate_i64(lesser((x * unit - low * unit) * factor, cells - 1.0)).cast_unsigned()
    };
    let mut shift = 0;
    while mask != 0 {
        // Entry i has the bits of i, spread over the lowest bits of the mask.
        let mut table = vec![0u32];
        while mask != 0 && table.len() < 1 << DIGIT {
            let (bit, half) = (1 << mask.trailing_zeros(), table.len());
            table.extend_from_within(..);
            table[half..].iter_mut().for_each(|entry| *entry |= bit);
            mask ^= bit;
        }
        in_parts(0..records.len(), |part| {
            for (record, &x) in records[part.clone()].iter_mut().zip(&values[part]) {
                *record |= u64::from(table[index(cell(x) >> shift) & (table.len() - 1)]) << 32;
            }
        })?;
        shift += DIGIT;
    }
    Ok(())
}

/// Puts `values` in the order of the `records`.
fn permute<T: bytemuck::Pod>(values: &mut [T], records: &[u64], spare: &mut [u64]) -> Result<()> {
    let moved = &mut bytemuck::cast_slice_mut::<_, T>(spare)[..values.len()];
    in_parts(0..values.len(), |part| {
        for (value, &record) in moved[part.clone()].iter_mut().zip(&records[part]) {
            *value = values[low_u32(record) as usize];
        }
    })?;
    values.copy_from_slice(moved);
    Ok(())
}
