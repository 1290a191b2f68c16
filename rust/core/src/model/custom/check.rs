//! Testing a user's model against its own bounds.

use super::cut::{Outline, Piece};
use super::pair_model::{PairModel, allows};
use crate::block::survey::spread_cell;
use crate::cast::{floor_u128, low_u64};
use crate::error::{Error, Result};
use crate::number::about;
use crate::number::rational::Double;
use crate::system::floats::{call_back, with_default_floats};
use crate::system::{interrupt, memory};

/// The most cells to test. A model with no more than this is tested exhaustively.
const LOOKS: u128 = 1 << 24;

/// Tests what exact sampling needs of a `model`: that each probability is from 0 to 1, is within
/// the bound that [`Custom`](super::Custom) would use for it, and is the same when asked again. It
/// also fails wherever [`Custom::new`](super::Custom::new) would.
///
/// Sampling sees only the pairs that it proposes, and proposes none where the bound is 0. This
/// tries every pair of up to 4,096 vertices. Of a larger model it tries about 2^24 pairs, some in
/// each rectangle, so a rare fault can escape it. Call it from your tests, on a small model too.
///
/// ```
/// # use std::ops::Range;
/// use exactgraph::{PairModel, Pairs, check_model};
///
/// struct OneEdge;
///
/// impl PairModel for OneEdge {
///     fn n(&self) -> u64 { 1000 }
///     fn pairs(&self) -> Pairs { Pairs::DIRECTED }
///     fn probability(&self, u: u64, v: u64) -> f64 { f64::from((u, v) == (3, 7)) }
///     fn upper_bound(&self, _: Range<u64>, _: Range<u64>) -> f64 { 0.0 }
/// }
///
/// assert_eq!(
///     check_model(&OneEdge).unwrap_err().to_string(),
///     "probability(3, 7) must be at most upper_bound(0..1000, 0..1000) = 0, got 1",
/// );
/// ```
pub fn check_model(model: &dyn PairModel) -> Result<()> {
    with_default_floats(|| {
        let (outline, mut pieces) = (Outline::of(model)?, Vec::new());
        outline.cut(model, &mut |piece| {
            memory::make_room(&mut pieces, "the model's blocks").map(|()| pieces.push(piece))
        })?;
        let cells: u128 = pieces.iter().map(Piece::cells).sum();
        for piece in &pieces {
            // Half of the sample is shared equally among the rectangles, and half by area.
            let share = 1.0 / pieces.len() as f64 + about(piece.cells()) / about(cells);
            let looks = if cells <= LOOKS { cells } else { floor_u128(about(LOOKS / 2) * share) };
            check_piece(model, outline, piece, looks.clamp(1, piece.cells()))?;
        }
        super::Custom::new(model).map(drop)
    })
}

fn check_piece(model: &dyn PairModel, outline: Outline, piece: &Piece, looks: u128) -> Result<()> {
    let ([rows, columns], width) = (&piece.sides, u128::from(piece.lengths()[1]));
    for look in 0..looks {
        if look.is_multiple_of(1024) {
            interrupt::check()?;
        }
        let cell = spread_cell(piece.cells(), looks, look);
        let (u, v) = (rows.start + low_u64(cell / width), columns.start + low_u64(cell % width));
        if allows(outline.pairs, [u, v]) {
            let p = piece.probability(model, [u, v])?;
            let again = call_back(|| model.probability(u, v))?;
            if again != p {
                let values = format!("{} and then {}", Double(p), Double(again));
                let call = format!("probability({u}, {v})");
                return Err(Error::invalid(call, "be the same each time", values));
            }
        }
    }
    Ok(())
}
