//! A binary tree over the sorted vertices, with a tight box around each node.
//!
//! The top of the tree separates the weight classes. Below, a node is split at the highest bit in
//! which its keys differ. Where the keys run out, as beside a far outlier, that cluster is sorted
//! afresh in its own box. The tree is part of the stream version.

use std::ops::Range;

use super::Decay;
use super::law::Law;
use super::order::{Order, WHAT, extremes};
use super::sort::Sorter;
use super::space::{greater, lesser};
use crate::cast::{low_u32, nearest_f32};
use crate::error::{Error, Result};
use crate::system::{interrupt, memory};

/// A node with at most this many vertices is split only when the cut asks for its children.
const LEAF: u32 = 32;

/// The usual span of ln weight in one class.
const CLASS: f64 = std::f64::consts::LN_2;

/// A run of slots.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Node {
    pub(super) first: u32,
    pub(super) count: u32,
    /// The first of its two children, or 0 if it has none yet.
    children: u32,
    /// How much lower than `heaviest` its descendants' can be, if it is split by weight; else 0.
    pub(super) spread: f32,
    /// The longest side of its box, or infinity if it holds several classes.
    pub(super) size: f64,
    /// The greatest of its ln weights.
    pub(super) heaviest: f64,
}

impl Node {
    fn slots(&self) -> Range<usize> {
        self.first as usize..(self.first + self.count) as usize
    }
}

pub(super) struct Tree {
    pub(super) order: Order,
    keys: Vec<u32>,
    pub(super) nodes: Vec<Node>,
    /// For each node, the least and greatest coordinate on each axis.
    pub(super) boxes: Vec<[f64; 2]>,
}

/// The span of ln weight in one class.
///
/// Within an octave q varies by up to 4^power. Under a steep power the probability is nearly a
/// step, and what counts is the volume within reach, which a power decay widens by 4^(D/exponent).
/// If both are large, the classes are narrower. Where cells are cheapest, they are wider.
fn class_width(law: &Law) -> f64 {
    let dim = law.space.halves.len() as f64;
    match law.options.decay {
        Some(Decay::Power { exponent }) if exponent >= dim && law.is_threshold => 2.0 * CLASS,
        Some(Decay::Power { exponent }) if 2.0 * exponent >= dim => CLASS,
        _ if law.options.power <= 4.0 => CLASS,
        _ => CLASS / 4.0,
    }
}

impl Tree {
    /// Sorts each of the `sides` of `order`, none of which is empty. Node i is the root of side i.
    pub(super) fn new(law: &Law, mut order: Order, sides: &[Range<usize>]) -> Result<Self> {
        let mut sorter = Sorter::new(order.vertices.len())?;
        let mut nodes = memory::with_capacity(order.vertices.len() / 3 + 2, WHAT)?;
        for slots in sides {
            let [first, count] = [slots.start, slots.len()].map(|x| low_u32(x as u64));
            nodes.push(Node { first, count, ..Node::default() });
            if !order.ln_weights.is_empty() {
                sorter.by_class(&mut order, slots.clone(), class_width(law))?;
            }
        }
        let is_mixed =
            |keys: &[u32], node: Node| keys[node.slots().start] != keys[node.slots().end - 1];

        let (mut classes, mut stack) = (Vec::new(), Vec::from_iter(0..sides.len()));
        while let Some(number) = stack.pop() {
            if is_mixed(&sorter.keys, nodes[number]) {
                nodes[number].size = f64::INFINITY;
                stack.extend(split(&mut nodes, &sorter.keys, number)?);
            } else {
                classes.push(number);
            }
        }
        for class in classes {
            sorter.by_position(&mut order, nodes[class].slots())?;
            stack.push(class);
            while let Some(number) = stack.pop() {
                let node = nodes[number];
                if node.count > LEAF && !is_mixed(&sorter.keys, node) {
                    sorter.by_position(&mut order, node.slots())?;
                }
                if node.count > LEAF && is_mixed(&sorter.keys, node) {
                    let [left, right] = split(&mut nodes, &sorter.keys, number)?;
                    stack.extend([right, left]);
                    interrupt::check_at(nodes.len() / 2)?;
                }
            }
        }

        let mut boxes = memory::with_capacity(nodes.capacity() * order.axes.len(), WHAT)?;
        boxes.resize(nodes.len() * order.axes.len(), [0.0; 2]);
        let mut tree = Self { order, keys: sorter.keys, nodes, boxes };
        for number in (0..tree.nodes.len()).rev() {
            tree.measure(number);
            interrupt::check_at(number)?;
        }
        Ok(tree)
    }

    /// The first of the two children of a node of several vertices. The second follows it.
    #[inline(always)]
    pub(super) fn children(&mut self, number: u32) -> Result<u32> {
        if self.nodes[number as usize].children == 0 {
            self.grow(number as usize)?;
        }
        Ok(self.nodes[number as usize].children)
    }

    fn grow(&mut self, number: usize) -> Result<()> {
        for child in split(&mut self.nodes, &self.keys, number)? {
            for _ in &self.order.axes {
                memory::make_room(&mut self.boxes, WHAT)?;
                self.boxes.push([0.0; 2]);
            }
            self.measure(child);
        }
        Ok(())
    }

    /// Finds a node's box and weights, from its children's if it has any.
    fn measure(&mut self, number: usize) {
        let (node, dim) = (self.nodes[number], self.order.axes.len());
        let (left, mut size) = (node.children as usize, 0.0);
        for (axis, coordinates) in self.order.axes.iter().enumerate() {
            let [low, high] = if left == 0 {
                extremes(&coordinates[node.slots()])
            } else {
                let [a, b] = [left, left + 1].map(|child| self.boxes[child * dim + axis]);
                [lesser(a[0], b[0]), greater(a[1], b[1])]
            };
            self.boxes[number * dim + axis] = [low, high];
            size = greater(size, high - low);
        }
        let [lightest, heaviest] = if self.order.ln_weights.is_empty() {
            [0.0; 2]
        } else if left == 0 {
            extremes(&self.order.ln_weights[node.slots()])
        } else {
            let [a, b] = [left, left + 1].map(|child| self.nodes[child]);
            let lightest = |child: Node| child.heaviest - f64::from(child.spread);
            [lesser(lightest(a), lightest(b)), greater(a.heaviest, b.heaviest)]
        };
        let size = greater(lesser(size, f64::MAX), node.size);
        let is_by_weight = size == 0.0 || size == f64::INFINITY;
        let spread = if is_by_weight { nearest_f32(heaviest - lightest) } else { 0.0 };
        self.nodes[number] = Node { spread, size, heaviest, ..node };
    }
}

/// Gives a node two children: by the highest bit in which its keys differ, or else its two halves.
#[inline]
fn split(nodes: &mut Vec<Node>, keys: &[u32], number: usize) -> Result<[usize; 2]> {
    let Node { first, count, .. } = nodes[number];
    let keys = &keys[nodes[number].slots()];
    let left = match (keys[0] ^ keys[keys.len() - 1]).checked_ilog2() {
        Some(bit) => low_u32(keys.partition_point(|key| key >> bit & 1 == 0) as u64),
        None => count / 2,
    };
    let children = nodes.len();
    nodes[number].children = u32::try_from(children + 1)
        .map(|second| second - 1)
        .map_err(|_| Error::invalid("positions", "need fewer than 2^32 boxes", "more"))?;
    for (first, count) in [(first, left), (first + left, count - left)] {
        memory::make_room(nodes, WHAT)?;
        nodes.push(Node { first, count, ..Node::default() });
    }
    Ok([children, children + 1])
}
