//! The one error type.

use std::fmt::Display;

/// Why a call gave no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is outside its domain.
    #[error("{argument} must {requirement}, got {value}")]
    Invalid {
        /// The argument's name, with the index if it is an entry of an array.
        argument: String,
        /// What a good value does, as a phrase that follows "must".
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
}

/// A result with this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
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
