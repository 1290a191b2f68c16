//! From cells to pairs: a batch of numbers goes down the stages together.
//!
//! The numbers never decrease, and division keeps that so within an arm. The batch thus falls into
//! runs that share a node, and a run's numbers are divided in one loop.

use strength_reduce::StrengthReducedU64;

use super::{Arm, Classes, Node};
use crate::block::Pair;
use crate::cast::{BIAS, index, low_u32, low_u64, whole};
use crate::distribution::Cells;
use crate::kernel::Kernel;
use crate::model::kronecker::groups::{Group, Grouped};
use crate::number::log::Fused;

/// The most cells of a node whose numbers doubles can divide.
const NARROW: u128 = 1 << 50;

/// Runs longer than this are worth a binary search for their end, and a vector loop.
const SHORT: usize = 8;

/// Consecutive numbers that lie in one node.
#[derive(Clone, Copy)]
struct Run {
    node: u32,
    length: u32,
}

/// The state of a batch as it descends the stages.
struct Descent<'a> {
    classes: &'a Classes,
    runs: Vec<Run>,
    next_runs: Vec<Run>,
    /// For each number, the place in its table of the entry that the last stage picked.
    entries: Vec<u32>,
    /// The digits of the latest stages, accumulated in 32 bits while they fit. All are below
    /// `range`.
    digits: Vec<[u32; 2]>,
    range: u64,
    /// The earlier digits, if there are any yet.
    pairs: &'a mut [Pair],
    started: bool,
}

impl Classes {
    /// Writes the pairs of a block's `cells`, counted from its cell `start`.
    pub(in crate::model::kronecker) fn place(
        &self,
        kernel: Kernel,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) {
        let mut descent = Descent::new(self, self.blocks[block], pairs);
        let mut tables = self.order.iter().rev().map(|&table| &self.tables[table]);
        let is_narrow = |descent: &Descent| {
            kernel.filters()
                && descent.runs.iter().all(|run| self.nodes[run.node as usize].cells <= NARROW)
        };
        kernel.run(
            #[inline(always)]
            |fused| {
                let mut narrow: Vec<u64> = match cells {
                    Cells::Narrow(offsets) if is_narrow(&descent) => {
                        offsets.iter().map(|offset| low_u64(start) + offset).collect()
                    }
                    _ => {
                        let mut wide: Vec<_> =
                            (0..cells.len()).map(|i| start + cells.get(i)).collect();
                        while !is_narrow(&descent)
                            && let Some(table) = tables.next()
                        {
                            descent.stage(table, fused, &mut wide);
                        }
                        wide.iter().map(|&number| low_u64(number)).collect()
                    }
                };
                for table in tables {
                    descent.stage(table, fused, &mut narrow);
                }
                descent.flush();
            },
        );
    }
}

impl<'a> Descent<'a> {
    fn new(classes: &'a Classes, node: u32, pairs: &'a mut [Pair]) -> Self {
        let (length, next_runs) = (pairs.len(), Vec::with_capacity(64));
        let runs = vec![Run { node, length: low_u32(length as u64) }];
        let (entries, digits) = (vec![0; length], vec![[0; 2]; length]);
        Self { classes, runs, next_runs, entries, digits, range: 1, pairs, started: false }
    }

    /// Takes the `numbers` one stage down, and appends that stage's digits.
    #[inline(always)]
    fn stage<N: Number>(&mut self, table: &Grouped, fused: Fused, numbers: &mut [N]) {
        let (mut at, entries) = (0, &mut self.entries[..numbers.len()]);
        for run in &self.runs {
            let (node, stop) = (&self.classes.nodes[run.node as usize], at + run.length as usize);
            while at < stop {
                let (arm, end) = node.arm(numbers[at]);
                let (start, group) = (N::of(arm.start), &table.groups[arm.group as usize]);
                let first = at;
                if at + SHORT < stop && numbers[at + SHORT] < end {
                    at += numbers[at..stop].partition_point(|&number| number < end);
                    let entries = &mut entries[first..at];
                    N::divide_all(&mut numbers[first..at], start, group, fused, entries);
                }
                while at < stop && numbers[at] < end {
                    entries[at] = numbers[at].divide(start, group);
                    at += 1;
                }
                self.next_runs.push(Run { node: arm.node, length: low_u32((at - first) as u64) });
            }
        }
        self.runs.clear();
        std::mem::swap(&mut self.runs, &mut self.next_runs);
        table.look_up(entries);

        if self.range * table.side > 1 << 32 {
            self.flush();
            self.digits.fill([0; 2]);
        }
        let (latest, side) = (bytemuck::cast_slice::<_, u16>(&self.entries), low_u32(table.side));
        for (digits, &digit) in self.digits.as_flattened_mut().iter_mut().zip(latest) {
            *digits = *digits * side + u32::from(digit);
        }
        self.range *= table.side;
    }

    /// Appends the accumulated digits to the pairs.
    #[inline(always)]
    fn flush(&mut self) {
        let (range, vertices) =
            (std::mem::replace(&mut self.range, 1), self.pairs.as_flattened_mut());
        let vertices = vertices.iter_mut().zip(self.digits.as_flattened());
        if std::mem::replace(&mut self.started, true) {
            vertices.for_each(|(vertex, &digits)| *vertex = *vertex * range + u64::from(digits));
        } else {
            vertices.for_each(|(vertex, &digits)| *vertex = digits.into());
        }
    }
}

impl Node {
    /// The arm that holds `number`, and its end.
    #[inline(always)]
    fn arm<N: Number>(&self, number: N) -> (&Arm, N) {
        let mut place = self.arms[number.part(self.shift)].guide as usize;
        loop {
            let end = N::of(self.arms.get(place + 1).map_or(self.cells, |next| next.start));
            if number < end {
                return (&self.arms[place], end);
            }
            place += 1;
        }
    }
}

/// A cell's number in its node.
trait Number: Copy + Ord {
    fn of(number: u128) -> Self;

    /// This number without its lowest `shift` bits.
    fn part(self, shift: u32) -> usize;

    /// Turns the number of a cell, in an arm that begins at `start`, into its number in the arm's
    /// node. Returns the place of its entry, which is one of `group`.
    fn divide(&mut self, start: Self, group: &Group) -> u32;

    /// [`divide`](Self::divide) for each of `numbers`.
    #[inline(always)]
    fn divide_all(numbers: &mut [Self], start: Self, group: &Group, _: Fused, entries: &mut [u32]) {
        for (number, entry) in numbers.iter_mut().zip(entries) {
            *entry = number.divide(start, group);
        }
    }
}

impl Number for u128 {
    #[inline(always)]
    fn of(number: u128) -> Self {
        number
    }

    #[inline(always)]
    fn part(self, shift: u32) -> usize {
        index(low_u64(self >> shift))
    }

    /// Long division, with digits of 64, 32 and 32 bits. A remainder has at most 32.
    #[inline(always)]
    fn divide(&mut self, start: Self, group: &Group) -> u32 {
        let (x, step) = (*self - start, |x| StrengthReducedU64::div_rem(x, group.size));
        let (high, left) = step(low_u64(x >> 64));
        let (middle, left) = step(left << 32 | low_u64(x) >> 32);
        let (low, left) = step(left << 32 | u64::from(low_u32(low_u64(x))));
        *self = u128::from(high) << 64 | u128::from(middle << 32 | low);
        group.first + low_u32(left)
    }
}

/// For nodes of at most [`NARROW`] cells.
impl Number for u64 {
    #[inline(always)]
    fn of(number: u128) -> Self {
        low_u64(number)
    }

    #[inline(always)]
    fn part(self, shift: u32) -> usize {
        index(self >> shift)
    }

    #[inline(always)]
    fn divide(&mut self, start: Self, group: &Group) -> u32 {
        let (quotient, left) = StrengthReducedU64::div_rem(*self - start, group.size);
        *self = quotient;
        group.first + low_u32(left)
    }

    /// With x = q·s + r, the ratio (x + ½ − s/2)/s is within ½ − 1/2s of q. Its numerator is exact
    /// and under 2^50, so two roundings move it by less than 1/3s, and it rounds to q.
    #[inline(always)]
    fn divide_all(
        numbers: &mut [Self],
        start: Self,
        group: &Group,
        fused: Fused,
        entries: &mut [u32],
    ) {
        let size = group.size.get().cast_signed() as f64;
        let (origin, offset) = (BIAS.to_bits() - start, 0.5 - 0.5 * size);
        for (number, entry) in numbers.iter_mut().zip(entries) {
            let biased = f64::from_bits(origin + *number);
            let quotient = fused.mul_add(biased - BIAS + offset, group.inverse, BIAS);
            let left = whole(fused.mul_add(quotient - BIAS, -size, biased));
            *number = whole(quotient).cast_unsigned();
            *entry = group.first + low_u32(left.cast_unsigned());
        }
    }
}

#[cfg(test)]
mod tests;
