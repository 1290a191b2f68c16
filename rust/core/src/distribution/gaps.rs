//! The exact method: pick cells independently by jumping the gaps between them.

use super::geometric::{Geometric, picks_none};
use super::{Cells, Emit, MAX_MEAN};
use crate::cast::{floor_usize, low_u64};
use crate::error::Result;
use crate::kernel::OPEN;
use crate::number::about;
use crate::number::probability::Probability;
use crate::random::{Address, BATCH, Purpose, Stream, room};
use crate::system::interrupt;

/// Picks the cells of one tile.
pub(crate) struct Gaps {
    main: Stream,
    low_bits: Stream,
    narrow: Vec<u64>,
    wide: Vec<u128>,
    /// The stream position at which to check for an interruption next.
    next_check: u64,
}

impl Gaps {
    pub(crate) fn new(address: Address) -> Self {
        Self {
            main: Stream::new(address, Purpose::Gaps),
            low_bits: Stream::new(address, Purpose::LowBits),
            narrow: Vec::new(),
            wide: Vec::new(),
            next_check: BATCH as u64,
        }
    }

    /// Switches to another tile's streams, reusing the buffers.
    pub(crate) fn restart(&mut self, address: Address) {
        self.main.restart(address);
        self.low_bits.restart(address);
        self.next_check = BATCH as u64;
    }

    /// Picks each of `cells` cells with probability `p`, independently, in increasing order.
    ///
    /// It spends one draw per picked cell, and one on the gap that passes the end. How the draws
    /// are batched has no effect on what is picked.
    pub(crate) fn pick(&mut self, cells: u128, p: Probability, emit: Emit) -> Result<()> {
        debug_assert!(cells as f64 * p.p <= MAX_MEAN);
        if cells == 0 || p.is_zero() {
            return Ok(());
        }
        if p.is_one() {
            return self.pick_all(low_u64(cells), emit);
        }
        if self.main.kernel().filters() && picks_none(self.main.peek(1)[0], cells, p.p) {
            self.main.skip(1);
            return Ok(());
        }
        let law = Geometric::new(p);
        if law.shift() == 0 {
            self.pick_narrow(low_u64(cells), p.p, &law, emit)
        } else {
            self.pick_wide(cells, p.p, &law, emit)
        }
    }

    fn pick_all(&mut self, cells: u64, emit: Emit) -> Result<()> {
        for start in (0..cells).step_by(BATCH) {
            self.narrow.clear();
            self.narrow.extend(start..cells.min(start + BATCH as u64));
            emit(Cells::Narrow(&self.narrow))?;
        }
        Ok(())
    }

    /// Computes the gaps of about as many draws as `expected` picks need, by the floating-point
    /// filter, into `narrow`. Returns how many.
    #[inline]
    fn filter(&mut self, law: &Geometric, expected: f64) -> Result<usize> {
        if self.main.position() >= self.next_check {
            self.next_check = self.main.position() + BATCH as u64;
            interrupt::check()?;
        }
        let wanted = floor_usize(1.25 * expected + 4.0).min(BATCH).next_multiple_of(8);
        let kernel = self.main.kernel();
        let words = self.main.peek(wanted);
        law.filter(kernel, words, room(&mut self.narrow, words.len()));
        Ok(words.len())
    }

    /// min(H, `limit`) for draw `at` of the last batch, computed exactly if the filter left it
    /// open.
    #[inline]
    fn settled(&mut self, law: &Geometric, at: usize, limit: u64) -> u64 {
        if self.narrow[at] != OPEN {
            return self.narrow[at].min(limit);
        }
        let draw = self.main.draw_ahead(at);
        law.resolve(&self.main, draw, limit)
    }

    fn pick_narrow(&mut self, cells: u64, p: f64, law: &Geometric, emit: Emit) -> Result<()> {
        let (mut next, mut ended) = (0, false);
        while !ended {
            let drawn = self.filter(law, (cells - next) as f64 * p)?;
            let mut picked = 0;
            while picked < drawn && !ended {
                picked += self.main.kernel().accumulate(
                    &mut self.narrow[picked..drawn],
                    &mut next,
                    cells,
                );
                if picked < drawn {
                    // The filter left this gap open, or it passes the end. Resolve it; if it stays
                    // within the run, the next iteration takes it.
                    let room = cells - next;
                    self.narrow[picked] =
                        if room > 0 { self.settled(law, picked, room) } else { 0 };
                    ended = self.narrow[picked] == room;
                }
            }
            self.main.skip(picked + usize::from(ended));
            if picked > 0 {
                emit(Cells::Narrow(&self.narrow[..picked]))?;
            }
        }
        Ok(())
    }

    fn pick_wide(&mut self, cells: u128, p: f64, law: &Geometric, emit: Emit) -> Result<()> {
        let (mut next, mut ended) = (0, false);
        while !ended {
            let drawn = self.filter(law, about(cells - next) * p)?;
            let (unit, limit) = (law.unit(), low_u64((cells - next) >> law.shift()) + 1);
            self.wide.resize(drawn, 0);
            let mut picked = 0;
            while picked < drawn {
                let (highs, wide) = (&self.narrow[picked..drawn], &mut self.wide[picked..]);
                picked += law.accumulate(highs, limit, &mut self.low_bits, &mut next, cells, wide);
                if picked == drawn {
                    break;
                }
                // This draw's H or L needs the exact path, or the draw ends the run.
                next += unit * u128::from(self.settled(law, picked, limit));
                if next < cells {
                    next += law.low_part(&mut self.low_bits);
                }
                if next >= cells {
                    ended = true;
                    break;
                }
                self.wide[picked] = next;
                (picked, next) = (picked + 1, next + 1);
            }
            self.main.skip(picked + usize::from(ended));
            if picked > 0 {
                emit(Cells::Wide(&self.wide[..picked]))?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
