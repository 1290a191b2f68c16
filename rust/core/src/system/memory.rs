//! Refusing what cannot fit, before the operating system kills the process for it.

use std::fmt::Display;

use bytemuck::{Pod, Zeroable};

use super::{limits, pages};
use crate::cast::floor_usize;
use crate::error::{Error, Result};

/// Requests below this size are not worth reading the limits for.
const SMALL: f64 = 32.0 * 1024.0 * 1024.0;

/// Fails with [`Error::TooLarge`] if this process cannot take `bytes` more memory for `what`.
///
/// On Linux the limit is the least of the system's available memory and swap, the room in each
/// enclosing control group (a container's limit), and `ulimit -v` and `-d`. On other Unix systems
/// it is the physical memory, and on Windows the memory that the process can still commit.
/// Elsewhere the allocator decides.
pub fn check_memory(what: impl Display, bytes: f64) -> Result<()> {
    check(what, bytes, "")
}

/// [`check_memory`], with `advice` to append to the message.
pub(crate) fn check(what: impl Display, bytes: f64, advice: &'static str) -> Result<()> {
    if bytes < SMALL {
        return Ok(());
    }
    let available = limits::room().unwrap_or(isize::MAX as f64);
    if bytes <= available {
        return Ok(());
    }
    Err(Error::TooLarge {
        what: what.to_string(),
        needed: bytes,
        available: Some(available),
        advice,
    })
}

/// An empty vector with room for `capacity` items, on huge pages if it is large.
pub(crate) fn with_capacity<T>(capacity: usize, what: &str) -> Result<Vec<T>> {
    let (mut items, needed) = (Vec::new(), capacity as f64 * size_of::<T>() as f64);
    check_memory(what, needed)?;
    items.try_reserve_exact(capacity).map_err(|_| refused(what, needed, ""))?;
    pages::prefer_huge(&items);
    Ok(items)
}

/// The `items` in a vector, if there is memory for `what`.
pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>, what: &str) -> Result<Vec<T>> {
    let mut all = with_capacity(items.len(), what)?;
    all.extend(items);
    Ok(all)
}

/// `length` zeros. A large vector's pages are not touched until first use.
pub(crate) fn zeroed<T: Zeroable>(length: usize, what: &str) -> Result<Vec<T>> {
    let needed = length as f64 * size_of::<T>() as f64;
    check_memory(what, needed)?;
    let items = bytemuck::try_zeroed_vec(length).map_err(|()| refused(what, needed, ""))?;
    pages::prefer_huge(&items);
    Ok(items)
}

fn refused(what: impl Display, needed: f64, advice: &'static str) -> Error {
    Error::TooLarge { what: what.to_string(), needed, available: None, advice }
}

/// Makes sure that one more item can be pushed without an abort.
#[inline]
pub(crate) fn make_room<T>(items: &mut Vec<T>, what: &str) -> Result<()> {
    if items.len() < items.capacity() {
        return Ok(());
    }
    let needed = size_of_val(&items[..]) as f64;
    check_memory(what, needed)?;
    items.try_reserve(1).map_err(|_| refused(what, needed, ""))
}

/// Pads `items` with zeros to at least `length`. Fails if there is not enough memory.
pub(crate) fn lengthen<T: Pod>(
    items: &mut Vec<T>,
    length: f64,
    what: impl Display,
    advice: &'static str,
) -> Result<()> {
    if length <= items.len() as f64 {
        return Ok(());
    }
    let needed = (length - items.len() as f64) * size_of::<T>() as f64;
    check(&what, needed, advice)?;
    let refused = || refused(&what, needed, advice);
    let length = floor_usize(length);
    if items.len() < length / 4 {
        // A fresh zeroed allocation touches no page, so only copying the few existing items costs
        // time.
        let mut longer = bytemuck::try_zeroed_vec(length).map_err(|()| refused())?;
        pages::prefer_huge(&longer);
        longer[..items.len()].copy_from_slice(items);
        *items = longer;
    } else {
        items.try_reserve_exact(length - items.len()).map_err(|_| refused())?;
        items.resize(length, T::zeroed());
    }
    Ok(())
}

#[cfg(test)]
mod tests;
