//! Halving the adjacency matrix into rectangles on which the user's bound is nearly tight.
//!
//! The halves cover each pair once, whatever the user's code returns. Its answers only decide where
//! halving stops. Every choice here shapes the blocks, and so is part of the stream version.

use std::ops::Range;

use super::pair_model::{PairModel, above_bound, allows, check_probability};
use crate::block::{Pair, Pairs};
use crate::error::{Error, Result};
use crate::model::input::vertex_count;
use crate::number::about;
use crate::number::rational::Double;
use crate::system::floats::call_back;
use crate::system::{interrupt, memory};

/// A rectangle is not halved if its estimated waste is at most `SMALL_WASTE` candidates plus
/// `SMALL_SHARE` of all its candidates.
const SMALL_WASTE: f64 = 32.0;
const SMALL_SHARE: f64 = 0.125;

/// The limit on halvings. The most wasteful rectangles are halved first.
const MOST_HALVINGS: usize = 1 << 21;

/// Some rows and columns, and the user's bound on them.
#[derive(Clone)]
pub(super) struct Piece {
    pub(super) sides: [Range<u64>; 2],
    /// From 0 to 1.
    pub(super) bound: f64,
}

impl Piece {
    pub(super) fn lengths(&self) -> [u64; 2] {
        self.sides.each_ref().map(|side| side.end.saturating_sub(side.start))
    }

    pub(super) fn cells(&self) -> u128 {
        self.lengths().map(u128::from).iter().product()
    }

    fn candidates(&self) -> f64 {
        about(self.cells()) * self.bound
    }

    /// The probability of one of its pairs. Fails if that is invalid or exceeds the bound.
    pub(super) fn probability(&self, model: &dyn PairModel, pair @ [u, v]: Pair) -> Result<f64> {
        let p = call_back(|| model.probability(u, v))?;
        check_probability(pair, p)?;
        if p > self.bound {
            let ([rows, columns], bound) = (&self.sides, Double(self.bound));
            let bound = format_args!("upper_bound({rows:?}, {columns:?}) = {bound}");
            return Err(above_bound(pair, p, bound));
        }
        Ok(p)
    }
}

/// A user's n, pairs and first side, each queried once and validated.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outline {
    pub(super) n: u64,
    pub(super) pairs: Pairs,
    pub(super) first_side: Option<u64>,
}

impl Outline {
    pub(super) fn of(model: &dyn PairModel) -> Result<Self> {
        let (n, pairs, first_side) = call_back(|| (model.n(), model.pairs(), model.first_side()))?;
        match first_side {
            Some(n1) if n1 > n => Err(Error::invalid("first_side", format!("be at most {n}"), n1)),
            Some(_) if pairs != Pairs::UNDIRECTED => {
                let requirement = "be Pairs::UNDIRECTED in a bipartite model";
                Err(Error::invalid("pairs", requirement, format!("{pairs:?}")))
            }
            _ => Ok(Self { n: vertex_count("n", n.into())?, pairs, first_side }),
        }
    }

    /// Calls `take` with rectangles that together hold each pair once, including those with bound
    /// 0. On the diagonal they also hold cells that are not allowed pairs.
    pub(super) fn cut(
        self,
        model: &dyn PairModel,
        take: &mut dyn FnMut(Piece) -> Result<()>,
    ) -> Result<()> {
        let mut settle = |piece: Piece, pending: &mut Vec<(Piece, f64)>| {
            if piece.cells() == 0 {
                return Ok(());
            }
            let waste = about(piece.cells()) * (piece.bound - self.least_seen(model, &piece)?);
            if waste <= SMALL_WASTE + SMALL_SHARE * piece.candidates() {
                return take(piece);
            }
            memory::make_room(pending, "the model's blocks")?;
            pending.push((piece, waste));
            Ok(())
        };
        let Self { n, first_side, .. } = self;
        let whole = [0..first_side.unwrap_or(n), first_side.unwrap_or(0)..n];
        let (mut pending, mut halvings) = (Vec::new(), 0);
        settle(self.piece(model, whole)?, &mut pending)?;
        while !pending.is_empty() && halvings < MOST_HALVINGS {
            let worst = pending.iter().map(|&(_, waste)| waste).fold(0.0, f64::max);
            for (step, (piece, waste)) in std::mem::take(&mut pending).into_iter().enumerate() {
                interrupt::check_at(step)?;
                if waste < worst / 4.0 || halvings == MOST_HALVINGS {
                    memory::make_room(&mut pending, "the model's blocks")?;
                    pending.push((piece, waste));
                    continue;
                }
                halvings += 1;
                for half in self.best_halves(model, &piece)? {
                    settle(half, &mut pending)?;
                }
            }
            interrupt::check()?;
        }
        pending.into_iter().try_for_each(|(piece, _)| take(piece))
    }

    /// The piece of these `sides`, less the rows and columns that lie wholly below the diagonal of
    /// an undirected graph.
    fn piece(self, model: &dyn PairModel, mut sides: [Range<u64>; 2]) -> Result<Piece> {
        if !self.pairs.directed {
            let ([rows, columns], gap) = (&mut sides, u64::from(!self.pairs.loops));
            columns.start = columns.start.max(rows.start + gap);
            rows.end = rows.end.min(columns.end.saturating_sub(gap));
        }
        let [rows, columns] = &sides;
        if rows.is_empty() || columns.is_empty() {
            return Ok(Piece { sides, bound: 0.0 });
        }
        match call_back(|| model.upper_bound(rows.clone(), columns.clone()))? {
            bound if bound >= 0.0 => Ok(Piece { sides, bound: bound.min(1.0) }),
            bound => {
                let call = format!("upper_bound({rows:?}, {columns:?})");
                Err(Error::invalid(call, "be at least 0", Double(bound)))
            }
        }
    }

    /// The least probability at the corners and the centre, each checked against the bound. A cell
    /// below the diagonal of an undirected graph counts as 0.
    fn least_seen(self, model: &dyn PairModel, piece: &Piece) -> Result<f64> {
        let ([top, left], [height, width]) =
            (piece.sides.each_ref().map(|side| side.start), piece.lengths());
        let (bottom, right) = (top + height - 1, left + width - 1);
        let centre = [top + height / 2, left + width / 2];
        let mut least = if self.pairs.directed || bottom <= left { piece.bound } else { 0.0 };
        for pair in [[top, left], [top, right], [bottom, left], [bottom, right], centre] {
            if allows(self.pairs, pair) {
                least = least.min(piece.probability(model, pair)?);
            }
        }
        Ok(least)
    }

    /// The halves along the longer side, unless those along the other have a tenth fewer
    /// candidates.
    fn best_halves(self, model: &dyn PairModel, piece: &Piece) -> Result<[Piece; 2]> {
        let lengths = piece.lengths();
        let halves = |axis: usize| {
            let (mut first, mut second) = (piece.sides.clone(), piece.sides.clone());
            first[axis].end = first[axis].start + lengths[axis] / 2;
            second[axis].start = first[axis].end;
            Result::Ok([self.piece(model, first)?, self.piece(model, second)?])
        };
        let longer = usize::from(lengths[1] > lengths[0]);
        let usual = halves(longer)?;
        if lengths[1 - longer] < 2 {
            return Ok(usual);
        }
        let other = halves(1 - longer)?;
        let candidates = |[a, b]: &[Piece; 2]| a.candidates() + b.candidates();
        Ok(if candidates(&other) < 0.9 * candidates(&usual) { other } else { usual })
    }
}
