//! The one error type.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

/// Why a call gave no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is outside its domain.
    #[error("{argument} must {requirement}, got {value}")]
    Invalid {
        /// The argument's name, with the index if it is an entry of an array.
        argument: String,
        /// What the argument must satisfy, as a phrase that follows "must".
        requirement: String,
        /// The value that was given.
        value: String,
    },
    /// The result would not fit in memory. Nothing was allocated for it.
    #[error("{what} would take {} of memory, {}{advice}", size(*needed), room(*available))]
    TooLarge {
        /// What was asked for.
        what: String,
        /// Its size in bytes.
        needed: f64,
        /// The bytes that this process may still take, if known.
        available: Option<f64>,
        /// What to do instead, ready to be appended to the message.
        advice: &'static str,
    },
    /// The hook given to [`interruptible`](crate::interruptible) asked to stop.
    #[error("interrupted")]
    Interrupted,
    /// A file format cannot hold the graph. Nothing was written.
    #[error("format '{format}' {cause}")]
    Unsupported {
        /// The format's name.
        format: &'static str,
        /// What it lacks, as a phrase that follows the name.
        cause: String,
    },
    /// The disk has too little room for the scratch files of a sort. Nothing was drawn.
    #[error("sorting the edges would take {} of disk, but {} is free", size(*needed), size(*free))]
    NoScratch {
        /// The folder for scratch files.
        folder: PathBuf,
        /// The bytes that are needed there.
        needed: f64,
        /// The bytes that are free there.
        free: f64,
    },
    /// Reading or writing failed. Unlike an [`io::Error`], this can be cloned and compared.
    #[error("{}{message}", path.as_ref().map_or(String::new(), |path| format!("{}: ", path.display())))]
    Io {
        /// What went wrong.
        kind: io::ErrorKind,
        /// The operating system's error code, if any.
        code: Option<i32>,
        /// The text of the original error.
        message: String,
        /// The file or the scratch folder, or `None` for the caller's own writer.
        path: Option<PathBuf>,
    },
}

/// A result with this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn io(error: &io::Error, path: Option<&Path>) -> Self {
        let (kind, code, message) = (error.kind(), error.raw_os_error(), error.to_string());
        Self::Io { kind, code, message, path: path.map(Path::to_owned) }
    }

    pub(crate) fn invalid(
        argument: impl Display,
        requirement: impl Display,
        value: impl Display,
    ) -> Self {
        Self::Invalid {
            argument: argument.to_string(),
            requirement: requirement.to_string(),
            value: value.to_string(),
        }
    }
}

/// A number of entries, in the singular if it is 1.
pub(crate) fn entry_count(count: u64) -> String {
    format!("{count} {}", if count == 1 { "entry" } else { "entries" })
}

fn room(available: Option<f64>) -> String {
    match available {
        Some(bytes) => format!("but {} is available", size(bytes)),
        None => "which the system refused".into(),
    }
}

fn size(bytes: f64) -> String {
    let mut amount = bytes;
    for unit in ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB"] {
        if amount < 1024.0 {
            return format!("{amount:.1} {unit}");
        }
        amount /= 1024.0;
    }
    format!("{bytes:.1e} bytes")
}
