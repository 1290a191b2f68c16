//! Each vertex's sum over the other vertices, without a subtraction that could cancel.
//!
//! The usual way adds all pairs at the background affinity, and then takes off those whose affinity
//! is given and each vertex's pair with itself. This way adds only what counts. It takes about
//! log₂(groups) times as long, so it runs only when the usual way has lost digits.

use std::ops::Range;

use super::{Layer, Lot, Product};
use crate::error::Result;
use crate::model::analysis::sums::{Curve, Masses, Nodes, Sums, filled, sort_by_key};
use crate::number::scaled::Scaled;
use crate::system::interrupt;

/// The sums so far, for the vertices at one `end`.
struct Apart<'a, const N: usize, const T: usize> {
    product: &'a Product<'a>,
    lots: &'a [Lot],
    end: usize,
    curves: [Curve; N],
    rows: Nodes,
    totals: Vec<[f64; N]>,
}

/// A callback for a group of rows, a group of columns and their affinity.
type Add<'a> = &'a mut dyn FnMut([usize; 2], f64) -> Result<()>;

impl Product<'_> {
    /// [`Product::sums`], by series of `T` terms.
    pub(super) fn sums_apart<const N: usize, const T: usize>(
        &self,
        lots: &[Lot],
        end: usize,
        curves: [Curve; N],
    ) -> Result<Vec<[f64; N]>> {
        let rows = self.nodes(lots, end, Layer::Given.shift(), self.is_smooth())?;
        let totals = filled([0.0; N], lots.len())?;
        let mut apart = Apart::<N, T> { product: self, lots, end, curves, rows, totals };
        apart.add_own_group()?;
        apart.add_other_groups()?;
        Ok(apart.totals)
    }
}

impl<const N: usize, const T: usize> Apart<'_, N, T> {
    /// Adds each vertex's sum over the rest of its own group. The group is summed without its
    /// heaviest vertex. Every other vertex then swaps its own term for the heaviest's, which is no
    /// smaller, so at most one bit cancels.
    fn add_own_group(&mut self) -> Result<()> {
        let Self { product, lots, end, curves, .. } = *self;
        let mut heaviest = filled(None::<usize>, product.affinities.rows().max(1))?;
        for (id, lot) in lots.iter().enumerate().filter(|(_, lot)| lot.vertices > 0.0) {
            interrupt::check_at(id)?;
            let best = &mut heaviest[lot.group as usize];
            if best.is_none_or(|best| lot.weights[1 - end] > lots[best].weights[1 - end]) {
                *best = Some(id);
            }
        }
        let heaviest_for = |id: usize| heaviest[lots[id].group as usize];
        self.add(0, &|id| lots[id].vertices - f64::from(heaviest_for(id) == Some(id)), &|add| {
            (0..product.affinities.rows())
                .try_for_each(|g| add([g, g], product.affinities.at(g, g)))
        })?;
        for (id, (totals, lot)) in self.totals.iter_mut().zip(lots).enumerate() {
            interrupt::check_at(id)?;
            let mut swapped = *lot;
            swapped.weights[1 - end] = lots[heaviest_for(id).unwrap_or(id)].weights[1 - end];
            for (total, curve) in totals.iter_mut().zip(curves) {
                let change = curve.at(product.own(&swapped)) - curve.at(product.own(lot));
                *total = (*total + change).max(0.0);
            }
        }
        Ok(())
    }

    /// The background fills the gaps between a group's given entries. Each gap is a union of
    /// aligned runs of 2^shift groups, at most two for each shift.
    fn add_other_groups(&mut self) -> Result<()> {
        let Self { product, lots, end, .. } = *self;
        let (groups, background) = (product.affinities.rows(), product.affinities.background());
        let vertices = |id: usize| lots[id].vertices;
        let across = || product.given(end).filter(|([g, h], _)| g != h);
        self.add(0, &vertices, &|add| across().try_for_each(|(groups, p)| add(groups, p)))?;
        if background == 0.0 || groups < 2 {
            return Ok(());
        }
        let mut taken = filled([0; 2], groups + across().count())?;
        let places = across().map(|(groups, _)| groups).chain((0..groups).map(|g| [g, g]));
        taken.iter_mut().zip(places).for_each(|(slot, place)| *slot = place);
        sort_by_key(&mut taken, &|&place| place)?;
        for shift in 0..=groups.ilog2() {
            self.add(shift, &vertices, &|add| {
                for row in taken.chunk_by(|a, b| a[0] == b[0]) {
                    interrupt::check_at(row[0][0])?;
                    let mut start = 0;
                    for end in row.iter().map(|&[_, h]| h).chain([groups]) {
                        runs(start..end, shift)
                            .try_for_each(|h| add([row[0][0], h], background))?;
                        start = end + 1;
                    }
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Adds the sums for the pairs of groups that `list` yields. A group of columns is a run of
    /// 2^`shift` groups, and `mass` gives each lot's weight in the sum.
    fn add(
        &mut self,
        shift: u32,
        mass: &dyn Fn(usize) -> f64,
        list: &dyn Fn(Add) -> Result<()>,
    ) -> Result<()> {
        let Self { product, lots, end, ref rows, ref mut totals, .. } = *self;
        let columns = product.nodes(lots, 1 - end, shift, product.is_smooth())?;
        let masses = Masses::<T>::new(&columns, columns.gather(mass)?)?;
        for (number, curve) in self.curves.into_iter().enumerate() {
            let mut sums = Sums::new(rows, curve)?;
            list(&mut |groups, affinity| {
                sums.add(groups, product.scale * Scaled::new(affinity), &masses, 1.0, None)
                    .map(drop)
            })?;
            rows.scatter(&sums.finish()?, |id, sum| totals[id][number] += sum)?;
        }
        Ok(())
    }
}

/// The numbers of the aligned runs of 2^`shift` groups that lie in a `gap`, and in no longer such
/// run.
fn runs(gap: Range<usize>, shift: u32) -> impl Iterator<Item = usize> {
    let inside = gap.start.div_ceil(1 << shift)..gap.end >> shift;
    let first = (inside.start % 2 == 1).then_some(inside.start);
    let last = (inside.end % 2 == 1).then(|| inside.end - 1);
    first.into_iter().chain(last).filter(move |run| inside.contains(run))
}
