//! Gzip and Zstandard, each at its fastest usual level.

use std::io;

use libdeflater::CompressionLvl;

use super::out::{Compress, Compressor, failed};
use crate::error::Result;

/// A way to compress a text format. It needs the `compression` feature.
///
/// The text is compressed in pieces, on all threads, so a file has many members or frames. The same
/// call gives the same bytes, but they may change between releases.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Compression {
    /// Gzip at level 1, with no name or time.
    Gzip,
    /// Zstandard at level 1, with checksums.
    Zstd,
}

impl Compression {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Gzip, Self::Zstd];

    /// The file extension, without the dot.
    pub fn ending(self) -> &'static str {
        match self {
            Self::Gzip => "gz",
            Self::Zstd => "zst",
        }
    }

    /// `data` as one member or frame.
    pub fn compressed(self, data: &[u8]) -> Result<Vec<u8>> {
        let mut packed = Vec::new();
        (self.compress().start)().and_then(|mut pack| pack(data, &mut packed)).map_err(failed)?;
        Ok(packed)
    }

    pub(super) fn compress(self) -> Compress {
        match self {
            Self::Gzip => Compress { start: gzip, ratio: 0.4, keeps_empty_header: true },
            Self::Zstd => Compress { start: zstd, ratio: 0.4, keeps_empty_header: false },
        }
    }
}

fn gzip() -> io::Result<Compressor> {
    let level = CompressionLvl::new(1).expect("the fastest level that compresses");
    let mut compressor = libdeflater::Compressor::new(level);
    Ok(Box::new(move |data, member| {
        let most = compressor.gzip_compress_bound(data.len());
        member.try_reserve(most.saturating_sub(member.len()))?;
        member.resize(most, 0);
        let length = compressor.gzip_compress(data, member).map_err(io::Error::other)?;
        member.truncate(length);
        Ok(())
    }))
}

fn zstd() -> io::Result<Compressor> {
    let mut compressor = zstd::bulk::Compressor::new(1)?;
    compressor.include_checksum(true)?;
    Ok(Box::new(move |data, frame| {
        frame.clear();
        frame.try_reserve(zstd::zstd_safe::compress_bound(data.len()))?;
        compressor.compress_to_buffer(data, frame).map(drop)
    }))
}
