//! One thread's piles, which it spills whenever they have used up its memory.

use std::path::Path;
use std::sync::Arc;

use crate::error::Result;
use crate::sink::sort::{Packing, Pile, ScratchFile, Spill, Store};

pub(super) struct Dealer<'a> {
    packing: &'a Packing,
    buckets: usize,
    /// How many records are expected, which sizes the first pile.
    expected: usize,
    /// How many records the piles may hold together.
    allowed: usize,
    /// How many records they can hold now.
    held: usize,
    scratch: &'a mut Scratch,
    folder: &'a Path,
    store: Store,
}

/// A thread's scratch file, which is made when it is first needed.
pub(super) type Scratch = Option<Arc<ScratchFile>>;

impl<'a> Dealer<'a> {
    pub(super) fn new(
        packing: &'a Packing,
        buckets: usize,
        [expected, allowed]: [usize; 2],
        scratch: &'a mut Scratch,
        folder: &'a Path,
    ) -> Self {
        Self {
            packing,
            buckets,
            expected,
            allowed,
            held: 0,
            scratch,
            folder,
            store: Store::default(),
        }
    }

    /// Deals `count` items. `deal` takes a pile and the first item left, and returns how many fitted.
    pub(super) fn deal(
        &mut self,
        count: usize,
        mut deal: impl FnMut(&mut Pile, usize) -> Result<usize>,
    ) -> Result<()> {
        let mut done = self.store.piles.last_mut().map_or(Ok(0), |pile| deal(pile, 0))?;
        while done < count {
            done += deal(self.empty_pile()?, done)?;
        }
        Ok(())
    }

    /// Its piles and spills.
    pub(super) fn finish(self) -> Store {
        self.store
    }

    /// Like [`finish`](Self::finish), with nothing left in memory.
    pub(super) fn finish_spilled(mut self) -> Result<Store> {
        self.spill()?;
        Ok(Store { piles: vec![], ..self.store })
    }

    /// A new pile if memory allows. Otherwise spills all piles, and returns one empty pile in their
    /// place.
    fn empty_pile(&mut self) -> Result<&mut Pile> {
        let left = self.allowed - self.held;
        if self.held == 0 {
            self.add_pile(self.expected.min(left))?;
        } else if left > self.held / 16 {
            self.add_pile(left.min(self.held / 2))?;
        } else {
            self.spill()?;
            if let [pile] = &mut self.store.piles[..] {
                pile.clear();
            } else {
                (self.store.piles, self.held) = (vec![], 0);
                self.add_pile(self.allowed)?;
            }
        }
        Ok(self.store.piles.last_mut().expect("one was just added or cleared"))
    }

    fn add_pile(&mut self, records: usize) -> Result<()> {
        let records = records.clamp(1, Pile::MOST_RECORDS);
        self.store.piles.push(Pile::new(self.packing.size(), self.buckets, records)?);
        self.held = self.allowed.min(self.held + records);
        Ok(())
    }

    fn spill(&mut self) -> Result<()> {
        for pile in &self.store.piles {
            let file = match &mut *self.scratch {
                Some(file) => file,
                none => none.insert(Arc::new(ScratchFile::new(self.folder)?)),
            };
            self.store.spills.push(Spill::new(pile, self.packing, file)?);
        }
        Ok(())
    }
}
