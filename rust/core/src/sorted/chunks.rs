//! Sorted rows for the caller: one range of them, or all, a range at a time.

use std::marker::PhantomData;
use std::ops::Range;

use super::{Budget, Output, Sorted, Sorting};
use crate::error::Result;
use crate::sampler::Sampler;
use crate::sink::csr::Csr;
use crate::sink::sort::WeightCode;
use crate::sink::{EdgeWeight, Vertex};

/// The rows of an adjacency matrix in consecutive ranges, each with its [`Csr`]. Dropping it frees
/// its memory and its scratch files.
///
/// After an error, such as an interruption, the next call tries the same chunk again.
pub struct CsrChunks<I, W = ()> {
    sorted: Sorted,
    /// The first slab that has not been returned.
    next: usize,
    types: PhantomData<(I, W)>,
}

impl Sampler<'_> {
    /// Some `rows` of [`csr`](Self::csr), of which row 0 is then `rows.start`. The whole graph is
    /// drawn, but only these rows are held.
    ///
    /// ```
    /// use exactgraph::{Csr, Gnp, Pairs, Sampler};
    ///
    /// let csr: Csr<u32> = Sampler::new(&Gnp::new(4, 1, Pairs::UNDIRECTED)?, 1).csr_rows(2..4)?;
    /// assert_eq!((csr.row(0), csr.row(1)), (&[0, 1, 3][..], &[0, 1, 2][..]));
    /// # Ok::<(), exactgraph::Error>(())
    /// ```
    pub fn csr_rows<I: Vertex, W: EdgeWeight>(&self, rows: Range<u64>) -> Result<Csr<I, W>> {
        self.csr_rows_with_progress(rows, |_| ())
    }

    /// Like [`csr_rows`](Self::csr_rows), telling `progress` the fraction drawn.
    pub fn csr_rows_with_progress<I: Vertex, W: EdgeWeight>(
        &self,
        rows: Range<u64>,
        mut progress: impl FnMut(f64),
    ) -> Result<Csr<I, W>> {
        let unused = Budget::default();
        let sorting = Sorting { rows, budget: None, ..self.sorting::<I, W>(&unused)? };
        Csr::<I, W>::check_fits(&sorting.expected()?.packing)?;
        let Sorted { packing, slabs, threads, .. } = sorting.run(&mut progress)?;
        Csr::of_slabs(&slabs, &packing, threads)
    }

    /// The rows of [`csr`](Self::csr), a range at a time, within `budget`. The graph is drawn once,
    /// by this call. A row is never cut, so one that exceeds the budget is a chunk by itself.
    ///
    /// ```
    /// use exactgraph::{Budget, Sampler, graph500};
    ///
    /// let budget = Budget::default().memory(1 << 20).scratch(std::env::temp_dir());
    /// let mut next_row = 0;
    /// for chunk in Sampler::new(&graph500(14, 16)?, 1).csr_chunks::<u32, ()>(&budget)? {
    ///     let (rows, csr) = chunk?;
    ///     assert!(rows.start == next_row && csr.row(0).is_sorted());
    ///     next_row = rows.end;
    /// }
    /// assert_eq!(next_row, 1 << 14);
    /// # Ok::<(), exactgraph::Error>(())
    /// ```
    pub fn csr_chunks<I: Vertex, W: EdgeWeight>(&self, budget: &Budget) -> Result<CsrChunks<I, W>> {
        self.csr_chunks_with_progress(budget, |_| ())
    }

    /// Like [`csr_chunks`](Self::csr_chunks), telling `progress` the fraction drawn.
    pub fn csr_chunks_with_progress<I: Vertex, W: EdgeWeight>(
        &self,
        budget: &Budget,
        mut progress: impl FnMut(f64),
    ) -> Result<CsrChunks<I, W>> {
        let sorted = self.sorting::<I, W>(budget)?.run(&mut progress)?;
        Ok(CsrChunks { sorted, next: 0, types: PhantomData })
    }

    fn sorting<'a, I: Vertex, W: EdgeWeight>(&'a self, budget: &'a Budget) -> Result<Sorting<'a>> {
        I::check_holds(self.model().n())?;
        let weights = WeightCode::of(W::law(self.model().edge_weight_law())?);
        let entry_bytes = (size_of::<I>() + size_of::<W>()).max(size_of::<usize>()) as f64;
        let output = Output { entry_bytes, every_row: true };
        Ok(Sorting { weights, ..Sorting::new(self, output, budget) })
    }
}

impl<I: Vertex, W: EdgeWeight> Iterator for CsrChunks<I, W> {
    type Item = Result<(Range<u64>, Csr<I, W>)>;

    /// A chunk holds about one slab per thread, and ends at a row boundary.
    fn next(&mut self) -> Option<Self::Item> {
        let Sorted { packing, slabs, threads, slab_size } = &self.sorted;
        let (first, most) = (slabs.get(self.next)?, slab_size.saturating_mul(*threads as u64));
        let (mut end, mut size) = (self.next, 0);
        for (number, slab) in slabs.iter().enumerate().skip(self.next) {
            size += slab.len as u64 + slab.row_count();
            if size > most && end > self.next {
                break;
            }
            if !slab.rows.is_empty() {
                end = number + 1;
            }
        }
        let rows = first.rows.start..slabs[end - 1].rows.end;
        let csr = Csr::of_slabs(&slabs[self.next..end], packing, *threads);
        Some(csr.inspect(|_| self.next = end).map(|csr| (rows, csr)))
    }
}
