//! The block model of a graph whose communities are known.

use super::dual::Entry;
use super::units::Classes;
use crate::advice::Advice;
use crate::block::Pairs;
use crate::cast::{index, low_u32};
use crate::error::{Error, Result};
use crate::model::analysis::sums::{SUMMING, filled, sort_by_key};
use crate::model::{BlockModel, BlockOptions, Mixing, Variant};
use crate::system::floats::with_default_floats;
use crate::system::{interrupt, memory};

/// The parameters of a fitted [`BlockModel`], and what was left out of the graph.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BlockFit {
    /// The rows of p: one more than the largest label.
    pub communities: usize,
    /// The row, column and value of each entry of p that is not 0, in order.
    pub p: Vec<(usize, usize, f64)>,
    /// The weights, the variant and the direction.
    pub options: BlockOptions,
    /// How many of the edges given were loops.
    pub loops: usize,
    /// How many others repeated an earlier one. Unless the graph is directed, (v, u) repeats (u, v).
    pub repeats: usize,
}

impl BlockFit {
    /// The parameters of [`BlockModel::fit`].
    pub fn new(
        edges: &[[u64; 2]],
        labels: &[u32],
        directed: bool,
        degree_corrected: bool,
    ) -> Result<Self> {
        with_default_floats(|| {
            let (mut simple, loops) = without_loops(edges, labels.len(), directed)?;
            sort_by_key(&mut simple, &as_word)?;
            simple.dedup();
            let mut fit = Self {
                communities: labels.iter().max().map_or(0, |&most| most as usize + 1),
                p: vec![],
                options: BlockOptions {
                    pairs: Pairs { directed, loops: false },
                    ..Default::default()
                },
                loops,
                repeats: edges.len() - loops - simple.len(),
            };
            let entries = entries(&simple, labels, directed)?;
            let values = match degree_corrected {
                true => fit.fit_weights(&simple, labels, &entries)?,
                false => fit.shares(labels, &entries)?,
            };
            fit.p = memory::with_capacity(2 * entries.len(), SUMMING)?;
            for (&Entry { groups: [g, h], .. }, value) in entries.iter().zip(values) {
                fit.p.push((g, h, value));
                fit.p.extend((!directed && g != h).then_some((h, g, value)));
            }
            sort_by_key(&mut fit.p, &|&(g, h, _)| (g, h))?;
            Ok(fit)
        })
    }

    /// The share of each entry's pairs that are edges.
    fn shares(&self, labels: &[u32], entries: &[Entry]) -> Result<Vec<f64>> {
        let mut sizes = filled(0.0, self.communities)?;
        labels.iter().for_each(|&label| sizes[label as usize] += 1.0);
        let orders = if self.options.pairs.directed { 1.0 } else { 2.0 };
        let share = |&Entry { groups: [g, h], edges }: &Entry| match g == h {
            true => orders * edges / (sizes[g] * (sizes[g] - 1.0)),
            false => edges / (sizes[g] * sizes[h]),
        };
        memory::collect(entries.iter().map(share), SUMMING)
    }

    /// Sets the weights, and returns each entry's factor.
    fn fit_weights(
        &mut self,
        edges: &[[u32; 2]],
        labels: &[u32],
        entries: &[Entry],
    ) -> Result<Vec<f64>> {
        let (mut degrees, directed) =
            (filled([0.0; 2], labels.len())?, self.options.pairs.directed);
        for (step, &[u, v]) in edges.iter().enumerate() {
            interrupt::check_at(step)?;
            degrees[u as usize][0] += 1.0;
            degrees[v as usize][usize::from(directed)] += 1.0;
        }
        let classes =
            Classes::new(labels.len(), self.communities, directed, |u| (labels[u], degrees[u]))?;
        let solution =
            classes.fit(memory::collect(entries.iter().copied(), SUMMING)?, 0, "edges")?;
        self.options.weights = Some(solution.weights.0);
        self.options.in_weights = solution.weights.1;
        self.options.variant = Variant::Maxent;
        Ok(solution.factors)
    }

    /// A warning that counts the loops and repeats, if there were any.
    pub fn left_out(&self) -> Option<String> {
        let counts = [(self.loops, "loop"), (self.repeats, "repeated edge")].into_iter();
        let plural = |(count, what)| format!("{count} {what}{}", if count > 1 { "s" } else { "" });
        let parts: Vec<_> = counts.filter(|&(count, _)| count > 0).map(plural).collect();
        let hint = self.advice().map_or("", Advice::text);
        (!parts.is_empty()).then(|| format!("the fit leaves out {}{hint}", parts.join(" and ")))
    }

    /// The advice that [`left_out`](Self::left_out) ends with, if any.
    pub fn advice(&self) -> Option<Advice> {
        (self.repeats > 0 && !self.options.pairs.directed).then_some(Advice::Arcs)
    }

    /// The model, given the `labels` that it was fitted with.
    pub fn into_model(self, labels: Vec<u32>) -> Result<BlockModel> {
        let p = Mixing::sparse(self.communities, self.p.iter().copied(), 0.0)?;
        BlockModel::from_labels(labels, p, self.options)
    }
}

impl BlockModel {
    /// The model that expects as many edges between each pair of communities as the graph has in
    /// which vertex u has `labels[u]`. Loops and repeats are left out; [`BlockFit`] counts them.
    ///
    /// If `degree_corrected`, it is the [`Maxent`](Variant::Maxent) model that also expects every
    /// degree. Each figure is within 1e-6 of max(1, its target), or the call fails.
    ///
    /// ```
    /// use exactgraph::{BlockModel, Direction, Model};
    ///
    /// let edges = [[0, 1], [0, 2], [1, 2], [2, 3], [3, 4], [1, 5]];
    /// let model = BlockModel::fit(&edges, vec![0, 0, 0, 1, 1, 1], false, true)?;
    /// assert!((model.expected_degrees(Direction::All)?[3] - 2.0).abs() < 2e-6);
    /// assert!(model.edge_probability(0, 1)? > 0.999_99);
    /// # Ok::<(), exactgraph::Error>(())
    /// ```
    pub fn fit(
        edges: &[[u64; 2]],
        labels: Vec<u32>,
        directed: bool,
        degree_corrected: bool,
    ) -> Result<Self> {
        BlockFit::new(edges, &labels, directed, degree_corrected)?.into_model(labels)
    }
}

fn as_word(&[a, b]: &[u32; 2]) -> u64 {
    u64::from(a) << 32 | u64::from(b)
}

fn ordered([a, b]: [u32; 2], directed: bool) -> [u32; 2] {
    if directed { [a, b] } else { [a.min(b), a.max(b)] }
}

/// The `edges` on `n` vertices that are no loops, and the number of those that are.
fn without_loops(edges: &[[u64; 2]], n: usize, directed: bool) -> Result<(Vec<[u32; 2]>, usize)> {
    if u32::try_from(n).is_err() {
        return Err(Error::invalid("labels", "number below 2^32", n));
    }
    let mut kept = memory::with_capacity(edges.len(), "the edges of a fit")?;
    for (row, &edge) in edges.iter().enumerate() {
        interrupt::check_at(row)?;
        if let Some(end) = edge.iter().position(|&vertex| vertex >= n as u64) {
            let requirement = format!("be a vertex with a label, below {n}");
            return Err(Error::invalid(format!("edges[{row}, {end}]"), requirement, edge[end]));
        }
        kept.extend((edge[0] != edge[1]).then(|| ordered(edge.map(low_u32), directed)));
    }
    let loops = edges.len() - kept.len();
    Ok((kept, loops))
}

/// The pairs of communities that have `edges`.
fn entries(edges: &[[u32; 2]], labels: &[u32], directed: bool) -> Result<Vec<Entry>> {
    let between = |edge: &[u32; 2]| ordered(edge.map(|u| labels[index(u.into())]), directed);
    let (mut pairs, mut entries) =
        (memory::collect(edges.iter().map(between), SUMMING)?, Vec::new());
    sort_by_key(&mut pairs, &as_word)?;
    for run in pairs.chunk_by(PartialEq::eq) {
        memory::make_room(&mut entries, SUMMING)?;
        entries.push(Entry { groups: run[0].map(|g| g as usize), edges: run.len() as f64 });
    }
    Ok(entries)
}
