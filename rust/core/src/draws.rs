//! The two samplers that graphs are built from, for use on their own.

#[cfg(feature = "rand")]
pub(crate) mod rand;

use std::collections::BTreeSet;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use crate::cast::low_u64;
use crate::distribution::Cells;
use crate::distribution::chain::{self, Chain};
use crate::distribution::combination::{Combination, Scratch};
use crate::distribution::gaps::Gaps;
use crate::distribution::log_concave::LogConcave;
use crate::distribution::split::{Splits, Tiling};
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::number::probability::CheckedProbability;
use crate::number::rational::{Exact, check_bits};
use crate::random::{Address, Purpose, Stream};
use crate::sampler::Method;
use crate::system::floats::with_default_floats;
use crate::system::{interrupt, memory};

/// The picks per tile of a combination.
const TILE_PICKS: u64 = 1 << 14;

/// Passes `count` independent draws from the binomial B(`n`, `p`) to `take`.
///
/// [`Method::Exact`] has no error and takes a constant expected number of trials a draw.
/// [`Method::Chain`] puts each draw within its epsilon of the law, in time that grows with the
/// variance; it refuses a variance above 2^30.
///
/// ```
/// use exactgraph::{Method, UBig, binomial};
///
/// let n = UBig::from(10u8).pow(100);
/// let mut draws = Vec::new();
/// binomial(&n, "1/2", 3, 1, Method::Exact, |draw| draws.push(draw))?;
/// assert!(draws.iter().all(|draw| draw * 100u8 > &n * 49u8));
/// # Ok::<(), exactgraph::Error>(())
/// ```
pub fn binomial(
    n: &UBig,
    p: impl Exact,
    count: u64,
    seed: u128,
    method: Method,
    take: impl FnMut(UBig),
) -> Result<()> {
    binomials([(n.clone(), p)], count, seed, method, take)
}

/// [`binomial`] for each (n, p) of `laws` in turn. All the draws are independent.
///
/// ```
/// use exactgraph::{Method, UBig, binomials};
///
/// let mut draws = Vec::new();
/// let laws = [(UBig::from(5u8), 1.0), (UBig::from(7u8), 0.0)];
/// binomials(laws, 2, 1, Method::Exact, |draw| draws.push(draw))?;
/// assert_eq!(draws, [5u8, 5, 0, 0].map(UBig::from));
/// # Ok::<(), exactgraph::Error>(())
/// ```
pub fn binomials(
    laws: impl IntoIterator<Item = (UBig, impl Exact)>,
    count: u64,
    seed: u128,
    method: Method,
    mut take: impl FnMut(UBig),
) -> Result<()> {
    let address = address(seed)?;
    // A tile for each law gives it random streams of its own.
    (0..).zip(laws).try_for_each(|(tile, (n, p))| {
        interrupt::check()?;
        let address = Address { tile, ..address };
        with_default_floats(|| draw_binomial(&n, &p, count, address, method, &mut take))
    })
}

fn draw_binomial(
    n: &UBig,
    p: &impl Exact,
    count: u64,
    address: Address,
    method: Method,
    mut take: impl FnMut(UBig),
) -> Result<()> {
    check_bits("n", n.bit_len())?;
    let checked = CheckedProbability::new("p", p)?;
    let p = checked.get();
    let mut draw: Box<dyn FnMut() -> Result<UBig>> = match method {
        _ if p.is_zero() => Box::new(|| Ok(UBig::ZERO)),
        _ if p.is_one() => Box::new(|| Ok(n.clone())),
        Method::Exact => {
            let stream = &mut Stream::new(address, Purpose::Binomial);
            return LogConcave::binomial(n, &p.exact()).sample_many(stream, count, &mut take);
        }
        Method::Chain(epsilon) => {
            let (chain, mut bits) = (Chain::new(n.clone(), p, epsilon)?, chain::Bits::new(address));
            Box::new(move || chain.sample(&mut bits))
        }
    };
    for _ in 0..count {
        interrupt::check()?;
        take(draw()?);
    }
    Ok(())
}

/// `k` distinct integers below `n`, in increasing order, with every such set equally likely.
///
/// ```
/// assert_eq!(exactgraph::combination(4, 4, 1)?, [0, 1, 2, 3]);
/// # Ok::<(), exactgraph::Error>(())
/// ```
pub fn combination(n: u64, k: u64, seed: u128) -> Result<Vec<u64>> {
    check_size(&n.into(), k)?;
    with_default_floats(|| pick(n, k, seed))
}

fn pick(n: u64, k: u64, seed: u128) -> Result<Vec<u64>> {
    let mut picks = Vec::new();
    memory::lengthen(&mut picks, k as f64, format_args!("k = {k} integers"), "")?;
    picks.clear();
    if k == 0 {
        return Ok(picks);
    }
    let tiling = Tiling::new(n.into(), k.div_ceil(TILE_PICKS).into());
    let (address, mut splits, mut scratch) =
        (address(seed)?, Splits::default(), Scratch::default());
    for tile in 0..tiling.tiles() {
        let (address, run) = (Address { tile, ..address }, tiling.cells(tile..tile + 1));
        let count = splits.count(address, 0, tiling, k.into());
        let take = &mut |batch: Cells| {
            picks.extend((0..batch.len()).map(|i| low_u64(run.start + batch.get(i))));
            Ok(())
        };
        Combination::new(address, &mut scratch).pick(
            &mut Gaps::new(address),
            run.end - run.start,
            count,
            take,
        )?;
    }
    Ok(picks)
}

/// [`combination`] for any `n`.
pub fn big_combination(n: &UBig, k: u64, seed: u128) -> Result<Vec<UBig>> {
    check_bits("n", n.bit_len())?;
    check_size(n, k)?;
    memory::check_memory(
        format_args!("k = {k} integers"),
        k as f64 * (128 + n.bit_len() / 4) as f64,
    )?;
    if let Ok(n) = u64::try_from(n) {
        return Ok(combination(n, k, seed)?.into_iter().map(UBig::from).collect());
    }
    // The first k distinct values of a uniform sequence. With n this large, few repeat.
    let (mut stream, mut picks) =
        (Stream::new(address(seed)?, Purpose::BigCombination), BTreeSet::new());
    while (picks.len() as u64) < k {
        interrupt::check()?;
        picks.insert(stream.below(n));
    }
    Ok(picks.into_iter().collect())
}

fn check_size(n: &UBig, k: u64) -> Result<()> {
    if UBig::from(k) > *n {
        Err(Error::invalid("k", format!("be at most n = {n}"), k))
    } else {
        Ok(())
    }
}

fn address(seed: u128) -> Result<Address> {
    Ok(Address { kernel: Kernel::detect()?, seed, tile: 0 })
}
