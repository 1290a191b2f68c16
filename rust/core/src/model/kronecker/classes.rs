//! Counting and numbering the cells whose stages' [depths](Grading::depth) have the same sum.
//!
//! A node is a set of choices for the lowest few stages. It is a union of arms, each a group of the
//! highest of those stages times a node of the ones below. A cell's number picks an arm, and then,
//! by one division, an entry of its group and a number in its node.
//!
//! Nodes come in two kinds. Below digits that differ between u and v, any choice is allowed: those
//! nodes are free. Below equal digits, a node is tied: its first choice off the diagonal must lie
//! above it if the graph is undirected, and there must be one unless loops are allowed. The blocks
//! are the tied nodes of the top stage, so they hold each pair of the model exactly once.

mod descent;

use std::collections::BTreeMap;

use super::groups::{Grading, Grouped, Position};
use super::table::Stages;
use crate::block::Pairs;
use crate::cast::{floor_usize, low_u32};
use crate::error::{Error, Result};
use crate::number::scaled::Scaled;
use crate::system::interrupt;
use crate::system::memory::check_memory;

/// The limit on arms. A model that exceeds it even at the coarsest grading is refused.
const MAX_ARMS: usize = 1 << 23;

#[derive(Clone, Debug)]
struct Node {
    cells: u128,
    extremes: [Scaled; 2],
    arms: Vec<Arm>,
    /// A cell's number shifted right by this much indexes an arm, whose `guide` is where to start
    /// searching for the cell's own arm.
    shift: u32,
}

impl Node {
    fn new(cells: u128, extremes: [Scaled; 2]) -> Self {
        Self { cells, extremes, arms: vec![], shift: 0 }
    }

    /// Builds a guide table: cuts the cells into equal parts, about one per arm, and records the
    /// arm in which each part starts. A uniform cell is then at most two arms past its guide, on
    /// average.
    fn set_guides(&mut self) {
        let Some(part) = (self.cells - 1).checked_div(self.arms.len() as u128) else { return };
        self.shift = u128::BITS - part.leading_zeros();
        let mut guide = 0;
        for place in 0..self.arms.len() {
            let first = (place as u128) << self.shift;
            guide += self.arms[guide + 1..].iter().take_while(|arm| arm.start <= first).count();
            self.arms[place].guide = low_u32(guide as u64);
        }
    }
}

#[derive(Clone, Debug)]
struct Arm {
    /// The number in its node of the arm's first cell.
    start: u128,
    group: u32,
    node: u32,
    guide: u32,
}

/// The numbers of one stage's nodes, by the sum of their depths.
type Level = BTreeMap<u64, u32>;

/// The nodes of every stage.
#[derive(Clone, Debug)]
pub(super) struct Classes {
    tables: Vec<Grouped>,
    order: Vec<usize>,
    nodes: Vec<Node>,
    blocks: Vec<u32>,
}

impl Classes {
    /// Builds the classes with the finest grading that the expected `edges` justify. A coarser one
    /// gives the same law, and only wastes more candidates.
    pub(super) fn new(stages: &Stages, scale: Scaled, pairs: Pairs, edges: f64) -> Result<Self> {
        // Cells more than this factor below the largest expect less than about one edge in total.
        let tables = || stages.order.iter().map(|&table| &stages.tables[table]);
        let reach = tables()
            .fold(scale, |x, table| x * table.largest() * Scaled::new(table.side().pow(2) as f64));
        let affordable = floor_usize(edges / 4.0).clamp(1 << 16, MAX_ARMS / 4);
        for (steps_per_octave, arms) in
            [(16.0, affordable), (8.0, affordable), (4.0, affordable), (2.0, MAX_ARMS)]
        {
            let deepest =
                Grading { steps_per_octave, deepest: u64::MAX }.depth(reach.max(Scaled::ONE));
            if let Some(classes) =
                Self::graded(stages, Grading { steps_per_octave, deepest }, pairs, arms)?
            {
                return Ok(classes);
            }
        }
        let requirement = format!("give at most {MAX_ARMS} products of distinct magnitudes");
        Err(Error::invalid(
            "initiator",
            requirement,
            "more: its entries span too many powers of two",
        ))
    }

    /// The classes under one grading, unless they have more than `arms` arms.
    fn graded(
        stages: &Stages,
        grading: Grading,
        pairs: Pairs,
        mut arms: usize,
    ) -> Result<Option<Self>> {
        let tables: Vec<_> = stages
            .tables
            .iter()
            .map(|table| Grouped::new(table, grading))
            .collect::<Result<_>>()?;
        let mut nodes = vec![Node::new(1, [Scaled::ONE; 2])];
        let mut free = Level::from([(0, 0)]);
        let mut tied = if pairs.loops { free.clone() } else { Level::new() };
        for (stage, &table) in stages.order.iter().enumerate() {
            let (mut next_free, mut next_tied) = (Level::new(), Level::new());
            for (number, group) in tables[table].groups.iter().enumerate() {
                interrupt::check()?;
                let (above, below) = match group.position {
                    None if stage + 1 == stages.order.len() => continue,
                    Some(Position::Below) if !pairs.directed => continue,
                    None => (&mut next_free, &free),
                    Some(Position::Diagonal) => (&mut next_tied, &tied),
                    Some(Position::Above | Position::Below) => (&mut next_tied, &free),
                };
                let Some(left) = arms.checked_sub(below.len()) else { return Ok(None) };
                if arms >> 18 != left >> 18 {
                    // An arm may bring a node with it, and vectors double as they grow.
                    check_memory(
                        "the initiator's products",
                        (1 << 26) as f64 + size_of_val(&nodes[..]) as f64,
                    )?;
                }
                arms = left;
                for (&depth, &node) in below {
                    let Node { cells, extremes, .. } = nodes[node as usize];
                    let [least, most] = [0, 1].map(|end| extremes[end] * group.extremes[end]);
                    let parent = *above
                        .entry((depth + group.depth).min(grading.deepest))
                        .or_insert_with(|| {
                            nodes.push(Node::new(0, [least, most]));
                            low_u32(nodes.len() as u64 - 1)
                        });
                    let parent = &mut nodes[parent as usize];
                    parent.arms.push(Arm {
                        start: parent.cells,
                        group: low_u32(number as u64),
                        node,
                        guide: 0,
                    });
                    parent.cells += cells * u128::from(group.size.get());
                    parent.extremes = [parent.extremes[0].min(least), parent.extremes[1].max(most)];
                }
            }
            (free, tied) = (next_free, next_tied);
        }
        nodes.iter_mut().for_each(Node::set_guides);
        Ok(Some(Self {
            tables,
            order: stages.order.clone(),
            nodes,
            blocks: tied.into_values().collect(),
        }))
    }

    pub(super) fn count(&self) -> usize {
        self.blocks.len()
    }

    /// A block's cells, and the least and greatest entry of K among them.
    pub(super) fn summary(&self, block: usize) -> (u128, [Scaled; 2]) {
        let node = &self.nodes[self.blocks[block] as usize];
        (node.cells, node.extremes)
    }
}
