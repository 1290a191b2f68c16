//! The closest pairs among points in the unit cube or torus, found with a k-d tree.
//!
//! The result is a sorted list of doubles that depends only on the points, whatever the tree's
//! shape: rounding is monotonic, so the bound for a box is never above the key of a point in it.

use std::ops::Range;

use super::elementary::whole_power;
use crate::cast::low_u32;
use crate::error::Result;
use crate::system::{interrupt, memory};

const LEAF: usize = 16;
const SEARCH: &str = "the search for the closest pairs";

/// A set of points, and the *key* that ranks their pairs: the smaller the key, the closer the pair.
#[derive(Clone, Copy)]
pub(super) struct Cloud<'a> {
    pub(super) points: &'a [f64],
    pub(super) dim: usize,
    pub(super) torus: bool,
    /// Without weights the key is the squared Euclidean distance. With them it is
    /// (2d)^dim / (w_u·w_v) in the max metric, whose numerator is uniform in [0, 1] on the torus.
    pub(super) weights: Option<&'a [f64]>,
}

impl Cloud<'_> {
    /// The `count` least keys, in order, among the pairs that lie within one of `groups`.
    pub(super) fn least_keys(self, count: usize, groups: &[Range<usize>]) -> Result<Vec<f64>> {
        let tree = Tree::new(self, groups)?;
        let keys = memory::with_capacity(count + count / 4 + 1, SEARCH)?;
        let mut least = Least { count, keys, limit: f64::INFINITY };
        // Small nodes go first, so that the limit is low before the large ones are searched.
        for node in tree.nodes.iter().rev() {
            let firsts = node.left.map_or(&node.places, |left| &tree.nodes[left].places);
            for place in firsts.clone() {
                interrupt::check()?;
                let u = tree.order[place] as usize;
                match node.left {
                    Some(left) => tree.search(u, left + 1, &mut least),
                    None => tree.scan(u, place + 1..node.places.end, &mut least),
                }
            }
        }
        least.trim();
        least.keys.sort_unstable_by_key(|key| key.to_bits());
        Ok(least.keys)
    }

    /// A key between the `count`-th least and the next, far from both, so that no rounding in a
    /// model can move a pair across it.
    pub(super) fn limit_for(self, count: usize, groups: &[Range<usize>]) -> Result<f64> {
        let keys = self.least_keys(count + 1, groups)?;
        let last = count.checked_sub(1).map_or(0.0, |last| keys[last]);
        Ok(keys.get(count).map_or(2.0 * last, |next| (last + next) / 2.0))
    }

    fn point(&self, vertex: usize) -> &[f64] {
        &self.points[vertex * self.dim..][..self.dim]
    }

    fn weight(&self, vertex: usize) -> f64 {
        self.weights.map_or(1.0, |weights| weights[vertex])
    }

    /// The least key that `u` can have with a point of at most `weight` within the box `sides`.
    #[inline]
    fn key(&self, u: usize, sides: impl Iterator<Item = [f64; 2]>, weight: f64) -> f64 {
        let gaps = self.point(u).iter().zip(sides).map(|(x, [low, high])| {
            let gap = (low - x).max(x - high).max(0.0);
            if self.torus { gap.min(1.0 - (high - x).max(x - low)) } else { gap }
        });
        match self.weights {
            None => gaps.map(|gap| gap * gap).sum(),
            Some(of) => whole_power(2.0 * gaps.fold(0.0, f64::max), self.dim) / (of[u] * weight),
        }
    }
}

struct Node {
    /// Its part of the tree's `order`.
    places: Range<usize>,
    /// The first of its two children. The second follows it.
    left: Option<usize>,
    axis: usize,
    heaviest: f64,
}

/// A tree for each group, with all the nodes listed level by level.
struct Tree<'a> {
    cloud: Cloud<'a>,
    order: Vec<u32>,
    nodes: Vec<Node>,
    /// The box of each node: a low and a high end for each axis.
    sides: Vec<[f64; 2]>,
}

impl<'a> Tree<'a> {
    fn new(cloud: Cloud<'a>, groups: &[Range<usize>]) -> Result<Self> {
        let (dim, n) = (cloud.dim, cloud.points.len() / cloud.dim);
        let most_nodes = groups.len() + 4 * n / LEAF;
        let mut tree = Self {
            cloud,
            order: memory::collect(0..low_u32(n as u64), SEARCH)?,
            nodes: memory::with_capacity(most_nodes, SEARCH)?,
            sides: memory::with_capacity(most_nodes * dim, SEARCH)?,
        };
        groups.iter().for_each(|group| tree.push(group.clone(), 0));
        tree.sides.resize(groups.len() * dim, [0.0, 1.0]);
        let mut next = 0;
        while next < tree.nodes.len() {
            interrupt::check()?;
            tree.split(next);
            next += 1;
        }
        Ok(tree)
    }

    fn push(&mut self, places: Range<usize>, axis: usize) {
        let weights = self.order[places.clone()].iter().map(|&v| self.cloud.weight(v as usize));
        self.nodes.push(Node { heaviest: weights.fold(0.0, f64::max), places, left: None, axis });
    }

    /// Halves a node that is too large for a leaf, at the median of its axis.
    fn split(&mut self, node: usize) {
        let (Range { start, end }, axis) = (self.nodes[node].places.clone(), self.nodes[node].axis);
        if end - start <= LEAF {
            return;
        }
        let (cloud, dim, half) = (self.cloud, self.cloud.dim, (end - start) / 2);
        let coordinate = |&vertex: &u32| cloud.point(vertex as usize)[axis];
        let members = &mut self.order[start..end];
        let median =
            coordinate(members.select_nth_unstable_by_key(half, |v| coordinate(v).to_bits()).1);
        self.nodes[node].left = Some(self.nodes.len());
        for (places, moved_end) in [(start..start + half, 1), (start + half..end, 0)] {
            self.sides.extend_from_within(node * dim..(node + 1) * dim);
            self.sides[self.nodes.len() * dim + axis][moved_end] = median;
            self.push(places, (axis + 1) % dim);
        }
    }

    /// Offers `least` the pairs of `u` with the points of a node.
    fn search(&self, u: usize, node: usize, least: &mut Least) {
        let Node { ref places, left, heaviest, .. } = self.nodes[node];
        let sides = &self.sides[node * self.cloud.dim..][..self.cloud.dim];
        if self.cloud.key(u, sides.iter().copied(), heaviest) < least.limit {
            match left {
                Some(left) => (left..left + 2).for_each(|child| self.search(u, child, least)),
                None => self.scan(u, places.clone(), least),
            }
        }
    }

    fn scan(&self, u: usize, places: Range<usize>, least: &mut Least) {
        for v in self.order[places].iter().map(|&v| v as usize) {
            let sides = self.cloud.point(v).iter().map(|&x| [x, x]);
            least.offer(self.cloud.key(u, sides, self.cloud.weight(v)));
        }
    }
}

/// A buffer that holds the `count` least keys so far, and some larger ones until it is trimmed.
/// Keys from `limit` up are ignored.
struct Least {
    count: usize,
    keys: Vec<f64>,
    limit: f64,
}

impl Least {
    #[inline]
    fn offer(&mut self, key: f64) {
        if key < self.limit {
            self.keys.push(key);
            if self.keys.len() > self.count + self.count / 4 {
                self.trim();
            }
        }
    }

    fn trim(&mut self) {
        if self.keys.len() > self.count {
            self.limit = *self.keys.select_nth_unstable_by_key(self.count, |key| key.to_bits()).1;
            self.keys.truncate(self.count);
        }
    }
}
