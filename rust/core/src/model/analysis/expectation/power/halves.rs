//! Row sums of a Kronecker power, computed together when rows have too many entries to list one by
//! one.
//!
//! An entry is the product of one from the low half of the levels and one from the high half. The
//! halves have few distinct rows, so their entries can be listed, and one pass of [`Sums`] serves a
//! high row against every low row.

use std::ops::Range;

use super::values::{Level, Value, merged};
use super::{Power, twin};
use crate::cast::{floor_usize, low_u32};
use crate::error::Result;
use crate::model::Variant;
use crate::model::analysis::sums::{
    CAPPED_TERMS, Curve, Masses, Member, Nodes, SUMMING, Sums, TERMS,
};
use crate::number::scaled::Scaled;
use crate::system::{interrupt, memory};

/// The range of binary exponents in one group of nodes. Within a group, the entries fit in doubles.
const BAND: i64 = 1024;

/// The entries of some rows of one half.
struct Listed {
    /// Each entry's row, and how often it occurs there.
    entries: Vec<(usize, f64)>,
    nodes: Nodes,
    /// The entries of group g are in units of 2^(`BAND`·(`bands.start` + g)).
    bands: Range<i64>,
}

impl Power<'_> {
    /// Adds the sum of its row, diagonal included, to `sums` at each vertex that has no [`twin`],
    /// and at some others.
    pub(super) fn add_row_sums(&self, rows: &[Level], sums: &mut [f64]) -> Result<()> {
        match self.variant {
            Variant::Capped => self.add_by_series::<CAPPED_TERMS>(rows, sums),
            _ => self.add_by_series::<TERMS>(rows, sums),
        }
    }

    fn add_by_series<const T: usize>(&self, rows: &[Level], sums: &mut [f64]) -> Result<()> {
        let (d, half) = (self.side(), self.k / 2);
        let distinct = |levels| (0..d.pow(levels)).filter(move |&u| twin(u, d, levels).is_none());
        let low = self.listed(rows, distinct(half), half)?;
        for upper in distinct(self.k - half) {
            let high = self.listed(rows, [upper].into_iter(), self.k - half)?;
            let masses =
                Masses::<T>::new(&high.nodes, high.nodes.gather(|id| high.entries[id].1)?)?;
            let mut at_nodes = Sums::new(&low.nodes, Curve::Mean(self.variant))?;
            for (g, a) in low.bands.clone().enumerate() {
                for (h, b) in high.bands.clone().enumerate() {
                    at_nodes.add([g, h], self.scale.shifted(BAND * (a + b)), &masses, 1.0, None)?;
                }
            }
            let sums = &mut sums[upper * d.pow(half)..];
            low.nodes.scatter(&at_nodes.finish()?, |id, sum| {
                let (lower, count) = low.entries[id];
                sums[lower] += count * sum;
            })?;
        }
        Ok(())
    }

    /// The entries of the rows with these `numbers`, in the power of so many `levels`.
    fn listed(
        &self,
        rows: &[Level],
        numbers: impl Iterator<Item = usize>,
        levels: u32,
    ) -> Result<Listed> {
        let mut all = Vec::new();
        for number in numbers {
            let mut values = vec![Value { value: Scaled::ONE, count: 1.0, example: () }];
            for row in self.digits(number, levels).map(|digit| &rows[digit]) {
                let times = |x: &Value| {
                    let (value, count) = (x.value * row.largest, x.count);
                    row.ratios.iter().map(move |ratio| ratio.times(value, count))
                };
                values = merged(values.iter().flat_map(times).collect())?;
            }
            for Value { value, count, .. } in values {
                memory::make_room(&mut all, SUMMING)?;
                all.push((number, count, value));
            }
            interrupt::check()?;
        }
        let band = |value: Scaled| (value.exponent() + BAND / 2).div_euclid(BAND);
        let bands = || all.iter().map(|&(.., value)| band(value));
        let bands = bands().min().unwrap_or(0)..bands().max().unwrap_or(0) + 1;
        let members = all.iter().enumerate().map(|(id, &(.., value))| Member {
            group: low_u32(band(value).abs_diff(bands.start)),
            id: low_u32(id as u64),
            weight: value.shifted(-BAND * band(value)).to_f64(),
        });
        let smooth = self.variant != Variant::Capped;
        let nodes = Nodes::new(memory::collect(members, SUMMING)?, bands.clone().count(), smooth)?;
        let entries = memory::collect(all.iter().map(|&(row, count, _)| (row, count)), SUMMING)?;
        Ok(Listed { entries, nodes, bands })
    }

    /// Whether listing each distinct row separately would be slow, judging by a few sample rows.
    pub(super) fn has_long_rows(&self, rows: &[Level]) -> Result<bool> {
        const PROBES: u32 = 16;
        let (d, mut listed) = (self.side(), 0);
        let distinct: f64 = (1..=self.k).map(|i| 1.0 + (d - 1) as f64 / f64::from(i)).product();
        if self.k < 2 || distinct < 256.0 {
            return Ok(false);
        }
        for probe in 0..PROBES {
            let place = (f64::from(probe) * std::f64::consts::FRAC_1_SQRT_2).fract();
            let digits = self.digits(floor_usize(place * d.pow(self.k) as f64), self.k);
            listed += self.row(rows, &digits.collect::<Vec<_>>(), self.scale)?.others.len();
        }
        let mean = listed as f64 / f64::from(PROBES);
        Ok(mean > 64.0 && mean * distinct > f64::from(1 << 20))
    }
}
