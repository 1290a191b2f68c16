//! Small Kronecker powers, written out.

use strength_reduce::StrengthReducedU64;

use crate::block::Pair;
use crate::cast::index;
use crate::error::{Error, Result};
use crate::model::input::Matrix;
use crate::number::scaled::Scaled;
use crate::system::memory;

/// A table takes as many levels as keep its side within this, and at least one.
const SIDE: u64 = 128;

/// The initiator's power for one stage.
#[derive(Clone, Debug)]
pub(super) struct Table {
    side: StrengthReducedU64,
    entries: Vec<Scaled>,
}

impl Table {
    fn new(initiator: &Matrix, levels: u32) -> Self {
        let d = initiator.rows();
        let (mut side, mut entries) = (1, vec![Scaled::ONE]);
        for _ in 0..levels {
            let entry = |u: usize, v: usize| {
                entries[u / d * side + v / d] * Scaled::new(initiator.at(u % d, v % d))
            };
            entries = (0..side * d).flat_map(|u| (0..side * d).map(move |v| entry(u, v))).collect();
            side *= d;
        }
        Self { side: StrengthReducedU64::new(side as u64), entries }
    }

    pub(super) fn side(&self) -> u64 {
        self.side.get()
    }

    pub(super) fn largest(&self) -> Scaled {
        self.entries.iter().copied().fold(Scaled::ZERO, Scaled::max)
    }

    /// The entries that are not 0, with their row and column.
    pub(super) fn positive(&self) -> impl Iterator<Item = (Pair, Scaled)> {
        let placed = (0..).map(|place| StrengthReducedU64::div_rem(place, self.side).into());
        placed.zip(self.entries.iter().copied()).filter(|(_, entry)| !entry.is_zero())
    }
}

/// The tables whose Kronecker product is K.
#[derive(Clone, Debug)]
pub(super) struct Stages {
    /// One or two, since stages differ by at most one level.
    pub(super) tables: Vec<Table>,
    /// Each stage's table, from the stage of the lowest digits up.
    pub(super) order: Vec<usize>,
}

impl Stages {
    pub(super) fn new(initiator: &Matrix, k: u32) -> Result<Self> {
        let d = initiator.rows() as u64;
        if d >= 1 << 16 {
            return Err(Error::invalid(
                "initiator",
                "have fewer than 65536 rows",
                initiator.shape(),
            ));
        }
        memory::check_memory("the initiator's tables", 128.0 * (d * d) as f64)?;
        let stages = k.div_ceil(SIDE.ilog(d.max(2)).max(1));
        let (levels, longer) = (k / stages.max(1), k % stages.max(1));
        Ok(Self {
            tables: (levels..=levels + longer.min(1))
                .map(|levels| Table::new(initiator, levels))
                .collect(),
            order: (0..stages).map(|stage| usize::from(stage < longer)).collect(),
        })
    }

    /// K\[u, v\]. The product of at most 63 mantissas cannot overflow, so it is scaled just once.
    #[inline]
    pub(super) fn entry(&self, mut pair: Pair) -> Scaled {
        let (mut mantissa, mut exponent) = (1.0, 0i64);
        for &table in &self.order {
            let Table { side, entries } = &self.tables[table];
            let (u, row) = StrengthReducedU64::div_rem(pair[0], *side);
            let (v, column) = StrengthReducedU64::div_rem(pair[1], *side);
            let entry = entries[index(row * side.get() + column)];
            (mantissa, pair) = (mantissa * entry.mantissa(), [u, v]);
            exponent = exponent.saturating_add(entry.exponent());
        }
        Scaled::new(mantissa).shifted(exponent)
    }
}
