//! The binomial as a `rand` distribution. Each draw takes 128 bits of the generator as its seed.

use std::fmt;
use std::sync::Arc;

use dashu_int::UBig;
use rand::distr::Distribution;
use rand::{Rng, RngExt};

use crate::distribution::log_concave::LogConcave;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::number::probability::CheckedProbability;
use crate::number::rational::Exact;
use crate::random::{Address, Purpose, Stream};
use crate::system::floats::with_default_floats;

/// The binomial B(n, p), with no error at all. It needs the `rand` feature.
///
/// Each draw is the one that [`binomial`](crate::binomial) gives for a seed from the generator. For
/// many draws at once, that function is faster.
///
/// ```
/// use exactgraph::Binomial;
/// use rand::RngExt;
///
/// let heads = rand::rng().sample(Binomial::new(u64::MAX, "1/2")?);
/// assert!(heads.abs_diff(1 << 63) < 1 << 40);
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone)]
pub struct Binomial {
    n: u64,
    p: f64,
    /// `None` if `p` is exactly 0 or 1.
    law: Option<Arc<LogConcave>>,
    kernel: Kernel,
}

impl Binomial {
    /// The successes in `n` independent trials of probability `p`.
    pub fn new(n: u64, p: impl Exact) -> Result<Self> {
        with_default_floats(|| {
            let checked = CheckedProbability::new("p", &p)?;
            let p = checked.get();
            let is_certain = p.is_zero() || p.is_one();
            let law = (!is_certain).then(|| Arc::new(LogConcave::binomial(&n.into(), &p.exact())));
            Ok(Self { n, p: p.p, law, kernel: Kernel::detect()? })
        })
    }
}

impl Distribution<u64> for Binomial {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> u64 {
        let seed = rng.random();
        let Some(law) = &self.law else { return if self.p > 0.5 { self.n } else { 0 } };
        let draw = |kernel| -> UBig {
            law.sample(&mut Stream::new(Address { kernel, seed, tile: 0 }, Purpose::Binomial))
        };
        // If the floating-point mode is wrong and cannot be set, use exact arithmetic only.
        let count = with_default_floats(|| Ok(draw(self.kernel)));
        u64::try_from(count.unwrap_or_else(|_| draw(Kernel::REFERENCE))).expect("at most n")
    }
}

impl fmt::Debug for Binomial {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Binomial").field("n", &self.n).field("p", &self.p).finish_non_exhaustive()
    }
}
