//! The advice in errors and warnings that names an option.

use std::fmt;

use crate::error::Error;

/// A remedy that a message recommends. A front end can put its own spelling in place of the
/// [`option`](Self::option) in the [`text`](Self::text), as a command line does with `--directed`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Advice {
    /// An asymmetric matrix needs a directed graph.
    Asymmetric,
    /// Edges that repeat in reverse may be arcs.
    Arcs,
    /// A fitted model would reach the degrees that this one falls short of.
    Fit,
    /// Out- and in-degrees with unequal sums can be weights.
    Weights,
    /// The degrees of two sides with unequal sums can be weights.
    BipartiteWeights,
    /// Edges that do not fit in memory can be taken in parts.
    Stream,
}

impl Advice {
    const ALL: [Self; 6] = [
        Self::Asymmetric,
        Self::Arcs,
        Self::Fit,
        Self::Weights,
        Self::BipartiteWeights,
        Self::Stream,
    ];

    /// The words as they stand in the message.
    pub const fn text(self) -> &'static str {
        match self {
            Self::Asymmetric => "set directed for an asymmetric matrix",
            Self::Arcs => "; set directed if (v, u) is no repeat of (u, v)",
            Self::Fit => "; use fit to match the degrees",
            Self::Weights | Self::BipartiteWeights => self.option(),
            Self::Stream => {
                "; stream it in smaller chunks, write it to a file, or take one shard at a time"
            }
        }
    }

    /// The option or call that the advice names. It occurs exactly once in the text.
    pub const fn option(self) -> &'static str {
        match self {
            Self::Asymmetric | Self::Arcs => "directed",
            Self::Fit => "fit",
            Self::Weights => "ChungLu(weights, in_weights=..., scale=...)",
            Self::BipartiteWeights => "BipartiteChungLu(weights1, weights2, scale=...)",
            Self::Stream => "shard",
        }
    }
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.text())
    }
}

impl Error {
    /// The advice in this error's message, if it names an option.
    pub fn advice(&self) -> Option<Advice> {
        Advice::ALL.into_iter().find(|known| match self {
            Self::Invalid { requirement, value, .. } => {
                requirement.contains(known.text()) || value.ends_with(known.text())
            }
            Self::TooLarge { advice, .. } => *advice == known.text(),
            _ => false,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_text_names_its_option_once() {
        for advice in Advice::ALL {
            assert_eq!(advice.text().matches(advice.option()).count(), 1, "{advice:?}");
        }
    }

    #[test]
    fn the_name_of_what_is_too_large_is_not_taken_for_advice() {
        let error = |advice| {
            let what = Advice::Fit.to_string();
            Error::TooLarge { what, needed: 1e9, available: None, advice }
        };
        assert_eq!(error("").advice(), None);
        assert_eq!(error(Advice::Stream.text()).advice(), Some(Advice::Stream));
    }
}
