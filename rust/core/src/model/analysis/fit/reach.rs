//! Whether target degrees are feasible, as the expected degrees of a random graph.
//!
//! The k vertices of highest degree can send each vertex v only min(its in-degree, k) edges, or one
//! fewer if it is one of them and has no loop. By the theorems of Erdős and Gallai, Gale and Ryser,
//! and Fulkerson, Chen and Anstee, that is the only obstacle, apart from the parity of an
//! undirected graph's sum, which an average need not have. With directed degrees that are not
//! whole, another set of k vertices may violate the bound; the solver then fails to converge.

use crate::cast::floor_usize;
use crate::error::{Error, Result};
use crate::model::analysis::sums::filled;
use crate::number::decimal::rounded;
use crate::system::interrupt;

/// Fails unless each of `degrees` is at most `most`.
pub(super) fn check_each(name: &str, degrees: &[f64], most: usize, why: &str) -> Result<()> {
    match degrees.iter().position(|&degree| degree > most as f64 * (1.0 + 1e-9)) {
        None => Ok(()),
        Some(u) => {
            let requirement = format!("be at most {most}, {why}");
            Err(Error::invalid(format!("{name}[{u}]"), requirement, rounded(degrees[u], 12)))
        }
    }
}

/// Fails unless, for every k, the `receivers` can take the edges of the k largest `senders`.
///
/// Each sender is a vertex's degree as a sender and as a receiver, in decreasing order. A vertex
/// can receive `own` ends from itself.
pub(super) fn check_busiest(
    name: &str,
    senders: impl Iterator<Item = [f64; 2]>,
    receivers: &[f64],
    own: usize,
) -> Result<()> {
    // Rescaling to equal sums may have raised a sender's degree as a receiver in its tenth digit.
    let largest = receivers.iter().fold(0.0, |most, &degree| degree.max(most));
    let most = floor_usize(largest * (1.0 + 1e-8)) + 2;
    let (mut all, mut chosen) = (Room::new(most)?, Room::new(most)?);
    let mut chosen_with_own = Room::new(most)?;
    receivers.iter().for_each(|&degree| all.include(degree));
    (0..own).for_each(|_| chosen_with_own.raise());
    let mut sent = 0.0;
    for (k, [degree, received]) in (1..=most + 1).zip(senders) {
        interrupt::check_at(k)?;
        sent += degree;
        all.raise();
        chosen.raise();
        chosen.include(received);
        chosen_with_own.include(received);
        let room = all.total - chosen.total + chosen_with_own.total;
        if sent > room * (1.0 + 2e-9) {
            let (these, takers) = match k {
                1 => ("the largest".into(), "its vertex"),
                _ => (format!("the sum of the {k} largest"), "their vertices"),
            };
            let requirement = format!(
                "be possible in a graph without repeated edges, where {these} is at most {}, all \
                 that the given degrees have room for from {takers}",
                rounded(room, 12)
            );
            return Err(Error::invalid(name, requirement, rounded(sent, 12)));
        }
        chosen_with_own.raise();
    }
    Ok(())
}

/// Σ min(degree, level) over a growing set of degrees, at a rising level.
struct Room {
    level: usize,
    total: f64,
    /// How many of the degrees are at least the level.
    open: f64,
    /// For each whole part, the number of such degrees and the sum of their fractions.
    by_whole: Vec<[f64; 2]>,
}

impl Room {
    fn new(most: usize) -> Result<Self> {
        Ok(Self { level: 0, total: 0.0, open: 0.0, by_whole: filled([0.0; 2], most)? })
    }

    fn include(&mut self, degree: f64) {
        let whole = floor_usize(degree);
        self.total += degree.min(self.level as f64);
        if whole >= self.level {
            let [count, fractions] = &mut self.by_whole[whole];
            (*count, *fractions) = (*count + 1.0, *fractions + (degree - whole as f64));
            self.open += 1.0;
        }
    }

    fn raise(&mut self) {
        let [count, fractions] = self.by_whole.get(self.level).copied().unwrap_or_default();
        self.open -= count;
        self.total += self.open + fractions;
        self.level += 1;
    }
}
