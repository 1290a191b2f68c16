//! Models in which a pair's probability follows from q = scale·affinity·x_u·y_v, where the affinity
//! is that of the two vertices' groups: the G(n, ·), Chung-Lu and block models.

mod apart;
mod grid;
mod lots;

use std::borrow::Cow;
use std::iter::repeat_n;

use lots::Lot;

use super::{Formula, Grid, Names, VertexKind, loop_degree, without};
use crate::block::Pairs;
use crate::cast::{floor_usize, index};
use crate::error::Result;
use crate::model::analysis::sums::{
    CAPPED_TERMS, Curve, Masses, Member, Nodes, SUMMING, Sums, TERMS, filled,
};
use crate::model::{Mixing, Variant};
use crate::number::scaled::Scaled;
use crate::system::{interrupt, memory};

/// The group of each vertex.
pub(in crate::model) enum Groups<'a> {
    /// The first vertex of each group, and then n.
    Ranges(Cow<'a, [u64]>),
    /// A label per vertex.
    Labels(&'a [u32]),
}

/// The x and the y of a vertex.
type Weights<'a> = Box<dyn Fn(usize) -> [f64; 2] + 'a>;

pub(in crate::model) struct Product<'a> {
    pub(in crate::model) groups: Groups<'a>,
    /// `None` if all weights are 1.
    pub(in crate::model) weights: Option<Weights<'a>>,
    pub(in crate::model) affinities: Cow<'a, Mixing>,
    pub(in crate::model) scale: Scaled,
    pub(in crate::model) variant: Variant,
    pub(in crate::model) pairs: Pairs,
}

/// The two parts into which a sum over the pairs is split.
#[derive(Clone, Copy, PartialEq)]
enum Layer {
    /// All pairs, as if they had the background affinity.
    Background,
    /// The pairs whose affinity is stored, minus what the background layer counted for them.
    Given,
}

impl Layer {
    /// How many low bits of a group's number this layer ignores.
    fn shift(self) -> u32 {
        match self {
            Self::Background => u32::BITS,
            Self::Given => 0,
        }
    }
}

/// If what is subtracted from a sum exceeds the result by this factor, too few digits are left, and
/// the sum is redone without subtraction.
const MOST_CANCELLED: f64 = 8.0;

impl<'a> Product<'a> {
    /// The model with q = `scale` on the pairs of `n` vertices, or on those between the `first_side`
    /// and the rest.
    pub(in crate::model) fn uniform(
        n: u64,
        first_side: Option<u64>,
        scale: Scaled,
        pairs: Pairs,
    ) -> Self {
        let groups = Groups::Ranges([0].into_iter().chain(first_side).chain([n]).collect());
        let affinities = Cow::Owned(match first_side {
            None => [[1.0]].into(),
            Some(_) => [[0.0, 1.0], [1.0, 0.0]].into(),
        });
        Self { groups, weights: None, affinities, scale, variant: Variant::Capped, pairs }
    }

    /// The Chung-Lu model of the `weights` of sources and of targets.
    pub(in crate::model) fn chung_lu(
        weights: [&'a [f64]; 2],
        scale: Scaled,
        variant: Variant,
        pairs: Pairs,
    ) -> Self {
        let plain = Self::uniform(weights[0].len() as u64, None, scale, pairs);
        Self { weights: Some(Self::by_vertex(weights)), variant, ..plain }
    }

    pub(in crate::model) fn by_vertex(weights: [&'a [f64]; 2]) -> Weights<'a> {
        Box::new(move |u| weights.map(|side| side[u]))
    }

    /// The Chung-Lu model between two sides.
    pub(in crate::model) fn bipartite(
        [first, second]: [&'a [f64]; 2],
        scale: Scaled,
        variant: Variant,
    ) -> Self {
        let (n1, n) = (first.len(), first.len() + second.len());
        let weights = move |u: usize| [if u < n1 { first[u] } else { second[u - n1] }; 2];
        let plain = Self::uniform(n as u64, Some(n1 as u64), scale, Pairs::UNDIRECTED);
        Self { weights: Some(Box::new(weights)), variant, ..plain }
    }

    fn n(&self) -> u64 {
        match &self.groups {
            Groups::Ranges(starts) => starts[starts.len() - 1],
            Groups::Labels(labels) => labels.len() as u64,
        }
    }

    fn layers(&self) -> impl Iterator<Item = Layer> {
        (self.affinities.background() > 0.0)
            .then_some(Layer::Background)
            .into_iter()
            .chain([Layer::Given])
    }

    fn is_smooth(&self) -> bool {
        self.variant != Variant::Capped
    }

    /// The nodes of the weights at one `end`, with each 2^`shift` groups taken as one.
    fn nodes(&self, lots: &[Lot], end: usize, shift: u32, smooth: bool) -> Result<Nodes> {
        let mut members = memory::with_capacity(lots.len(), SUMMING)?;
        let all = lots.iter().zip(0..).map(|(lot, id)| {
            let group = lot.group.unbounded_shr(shift);
            Member { group, id, weight: lot.weights[end] }
        });
        members.extend(all.filter(|member| member.weight > 0.0));
        Nodes::new(members, self.affinities.rows().max(1), smooth)
    }

    /// Each given affinity, with the group at one `end` and then the other.
    fn given(&self, end: usize) -> impl Iterator<Item = ([usize; 2], f64)> {
        self.affinities.stored(self.pairs).flat_map(move |(g, h, affinity)| {
            let ways = if self.pairs.directed || g == h { end..end + 1 } else { 0..2 };
            ways.map(move |way| ([[g, h], [h, g]][way], affinity))
        })
    }

    /// Adds a `layer` to the `sums` of the vertices at one `end`, over the `others`.
    fn add<const T: usize>(
        &self,
        layer: Layer,
        end: usize,
        sums: &mut Sums<T>,
        others: &Masses<T>,
    ) -> Result<()> {
        let mut add = |groups, affinity, times| {
            sums.add(groups, self.scale * Scaled::new(affinity), others, times, None).map(drop)
        };
        if layer == Layer::Background {
            return add([0, 0], self.affinities.background(), 1.0);
        }
        self.given(end).enumerate().try_for_each(|(step, (groups, affinity))| {
            interrupt::check_at(step)?;
            add(groups, affinity, 1.0)?;
            add(groups, self.affinities.background(), -1.0)
        })
    }

    /// The q of the loop at a vertex of this lot.
    fn own(&self, &Lot { group, weights: [x, y], .. }: &Lot) -> f64 {
        let affinity = self.affinities.at(group as usize, group as usize);
        (self.scale * Scaled::new(affinity) * Scaled::new(x) * Scaled::new(y)).to_f64()
    }

    /// For a vertex of each lot at one `end`, the sum of each of `curves` over the other vertices.
    /// The first curve is the mean.
    fn sums<const N: usize>(
        &self,
        lots: &[Lot],
        end: usize,
        curves: [Curve; N],
    ) -> Result<Vec<[f64; N]>> {
        match self.variant {
            Variant::Capped => self.sums_by_series::<N, CAPPED_TERMS>(lots, end, curves),
            _ => self.sums_by_series::<N, TERMS>(lots, end, curves),
        }
    }

    fn sums_by_series<const N: usize, const T: usize>(
        &self,
        lots: &[Lot],
        end: usize,
        curves: [Curve; N],
    ) -> Result<Vec<[f64; N]>> {
        let (mut totals, mut background) = (filled([0.0; N], lots.len())?, Vec::new());
        for layer in self.layers() {
            let nodes = |end| self.nodes(lots, end, layer.shift(), self.is_smooth());
            let (rows, other) =
                (nodes(end)?, self.pairs.directed.then(|| nodes(1 - end)).transpose()?);
            let columns = other.as_ref().unwrap_or(&rows);
            let masses = Masses::<T>::new(columns, columns.gather(|id| lots[id].vertices)?)?;
            for (number, curve) in curves.into_iter().enumerate() {
                let mut sums = Sums::new(&rows, curve)?;
                self.add(layer, end, &mut sums, &masses)?;
                rows.scatter(&sums.finish()?, |id, sum| accumulate(&mut totals[id][number], sum))?;
            }
            if layer == Layer::Background {
                background = memory::collect(totals.iter().map(|sums| sums[0]), SUMMING)?;
            }
        }
        for (step, (totals, lot)) in totals.iter_mut().zip(lots).enumerate() {
            interrupt::check_at(step)?;
            let own = curves.map(|curve| curve.at(self.own(lot)));
            *totals = std::array::from_fn(|i| without(totals[i], own[i]));
            let taken = own[0] + background.get(step).unwrap_or(&0.0);
            if lot.vertices > 0.0 && taken > MOST_CANCELLED * totals[0] {
                return self.sums_apart::<N, T>(lots, end, curves);
            }
        }
        Ok(totals)
    }
}

/// Adds a layer's `part`, which may be negative and cancel the previous layer.
fn accumulate(total: &mut f64, part: f64) {
    *total = without(*total, -part);
}

impl Formula for Product<'_> {
    fn degrees(&self, end: usize) -> Result<Vec<f64>> {
        let (lots, mean) = (self.lots()?, Curve::Mean(self.variant));
        let sums = self.sums(&lots, end, [mean])?;
        let mut degrees = memory::with_capacity(index(self.n()), SUMMING)?;
        for (step, (lot, [sum])) in lots.iter().zip(sums).enumerate() {
            interrupt::check_at(step)?;
            let degree = sum + loop_degree(self.pairs) * mean.at(self.own(lot));
            degrees.extend(repeat_n(degree, floor_usize(lot.vertices)));
        }
        Ok(degrees)
    }

    fn kinds(&self, end: usize) -> Result<Vec<VertexKind>> {
        let lots = self.lots()?;
        let curves = [Curve::Mean(self.variant), Curve::Variance(self.variant)];
        let sums = self.sums(&lots, end, curves)?;
        let mut kinds = memory::with_capacity(lots.len(), SUMMING)?;
        kinds.extend(lots.iter().zip(sums).map(|(lot, [mean, variance])| {
            let loop_probability = f64::from(self.pairs.loops) * curves[0].at(self.own(lot));
            VertexKind { vertices: lot.vertices, mean, variance, loop_probability }
        }));
        Ok(kinds)
    }

    fn grid(&self, bins: usize, names: &Names) -> Result<Option<Grid>> {
        self.summed_grid(bins, names)
    }
}
