//! The caller's output, and writing a list of pairs into it with optional compression.

use std::io::{self, Seek, SeekFrom, Write};

use crate::block::Pair;
use crate::error::{Error, Result};
use crate::sorted::{Listing, Progress};
use crate::system::pipeline;

/// Pairs are compressed in independent pieces of this length, so the bytes do not depend on the
/// number of threads.
const PIECE_PAIRS: usize = 1 << 14;

/// How many pieces each thread compresses in a round.
const ROUND_PIECES: usize = 16;

/// Appends the bytes of some pairs, given the bits of their weights if they have any. It may change
/// the pairs.
pub(super) type Encode<'a> = &'a (dyn Fn(&mut [Pair], &[u64], &mut Vec<u8>) + Sync);

/// Compresses its first argument into its second. The results, concatenated, form one valid file.
pub(super) type Compressor = Box<dyn FnMut(&[u8], &mut Vec<u8>) -> io::Result<()>>;

/// A kind of compression.
#[derive(Clone, Copy)]
pub(super) struct Compress {
    pub(super) start: fn() -> io::Result<Compressor>,
    /// The approximate compressed size of decimal text, as a fraction of its length.
    pub(super) ratio: f64,
    /// Whether an empty header is still written as a compressed piece when other pieces follow.
    pub(super) keeps_empty_header: bool,
}

pub(super) trait WriteSeek: Write + Seek {}

impl<T: Write + Seek> WriteSeek for T {}

enum File<'a> {
    Onward(&'a mut dyn Write),
    Seekable(&'a mut dyn WriteSeek),
}

pub(super) struct Out<'a> {
    file: File<'a>,
    compress: Option<Compress>,
    written: i64,
}

impl<'a> Out<'a> {
    pub(super) fn onward(file: &'a mut dyn Write, compress: Option<Compress>) -> Self {
        Self { file: File::Onward(file), compress, written: 0 }
    }

    pub(super) fn seekable(file: &'a mut dyn WriteSeek, compress: Option<Compress>) -> Self {
        Self { file: File::Seekable(file), compress, written: 0 }
    }

    pub(super) fn can_rewrite(&self) -> bool {
        matches!(self.file, File::Seekable(_))
    }

    /// Writes `header` over the first bytes, if it [can](Self::can_rewrite).
    pub(super) fn rewrite(&mut self, header: &[u8]) -> Result<()> {
        let File::Seekable(file) = &mut self.file else { return Ok(()) };
        let end = file.stream_position().map_err(failed)?;
        file.seek(SeekFrom::Current(-self.written)).map_err(failed)?;
        file.write_all(header).and_then(|()| file.seek(SeekFrom::Start(end))).map_err(failed)?;
        Ok(())
    }

    /// Writes `bytes` as they are.
    pub(super) fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.written += bytes.len() as i64;
        self.file().write_all(bytes).map_err(failed)
    }

    /// Writes `bytes` and empties them.
    pub(super) fn drain(&mut self, bytes: &mut Vec<u8>) -> Result<()> {
        self.write(bytes).map(|()| bytes.clear())
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        self.file().flush().map_err(failed)
    }

    /// Writes a `header` and then the pairs, and returns their number.
    pub(super) fn list(
        &mut self,
        header: &[u8],
        listing: &Listing,
        encode: Encode,
        progress: Progress,
    ) -> Result<u64> {
        let Some(compress) = self.compress else {
            self.write(header)?;
            return listing.for_each(encode, &mut |bytes| self.drain(bytes), progress);
        };
        let mut start = Vec::new();
        (compress.start)().and_then(|mut pack| pack(header, &mut start)).map_err(failed)?;
        if compress.keeps_empty_header || !header.is_empty() {
            self.write(&start)?;
        }
        let count = self.list_compressed(compress, listing, encode, progress)?;
        if self.written == 0 {
            self.write(&start)?;
        }
        Ok(count)
    }

    /// The pairs come in portions of any length, so they are gathered and then cut into pieces.
    fn list_compressed(
        &mut self,
        compress: Compress,
        listing: &Listing,
        encode: Encode,
        progress: Progress,
    ) -> Result<u64> {
        let (threads, mut held) = (listing.threads(), Held::default());
        let round = ROUND_PIECES * PIECE_PAIRS * threads;
        let hold = |pairs: &mut [Pair], weights: &[u64], held: &mut Held| {
            held.pairs.extend_from_slice(pairs);
            held.weights.extend_from_slice(weights);
        };
        let mut gather = |more: &mut Held| {
            held.pairs.append(&mut more.pairs);
            held.weights.append(&mut more.weights);
            let count = held.pairs.len() / PIECE_PAIRS * PIECE_PAIRS;
            if count < round {
                Ok(())
            } else {
                self.compress(compress, &mut held, count, encode, threads)
            }
        };
        let total = listing.for_each(&hold, &mut gather, progress)?;
        let rest = held.pairs.len();
        self.compress(compress, &mut held, rest, encode, threads).map(|()| total)
    }

    /// Writes the first `count` of the `held` pairs, and drops them.
    fn compress(
        &mut self,
        compress: Compress,
        held: &mut Held,
        count: usize,
        encode: Encode,
        threads: usize,
    ) -> Result<()> {
        let weighted = held.weights.len().min(count);
        let weights =
            held.weights[..weighted].chunks(PIECE_PAIRS).chain(std::iter::repeat(&[][..]));
        let mut pieces = held.pairs[..count].chunks_mut(PIECE_PAIRS).zip(weights);
        let pack = |(text, kept): &mut (Vec<u8>, Option<Compressor>),
                    (pairs, weights),
                    packed: &mut Vec<u8>| {
            text.clear();
            encode(pairs, weights, text);
            let compressor = match kept {
                Some(compressor) => compressor,
                none => none.insert((compress.start)().map_err(failed)?),
            };
            compressor(text, packed).map_err(failed)
        };
        pipeline::in_order(threads, 2 * threads, &mut pieces, &pack, &mut |packed| {
            self.write(packed)
        })?;
        held.pairs.drain(..count);
        held.weights.drain(..weighted);
        Ok(())
    }

    fn file(&mut self) -> &mut dyn Write {
        match &mut self.file {
            File::Onward(file) => file,
            File::Seekable(file) => file,
        }
    }
}

/// Pairs that wait to be compressed, and the bits of their weights if they have any.
#[derive(Default)]
struct Held {
    pairs: Vec<Pair>,
    weights: Vec<u64>,
}

pub(super) fn failed(error: io::Error) -> Error {
    Error::io(&error, None)
}
