//! Refusing what cannot fit, before the operating system kills the process for it.

use std::fmt::Display;
use std::fs;
use std::path::Path;

use bytemuck::Pod;

use crate::cast::floor_usize;
use crate::error::{Error, Result};

/// Requests below this size are not worth reading the limits for.
const SMALL: f64 = 32.0 * 1024.0 * 1024.0;

/// Fails with [`Error::TooLarge`] if this process cannot take `bytes` more memory for `what`.
///
/// On Linux the limit is the least of the system's available memory and swap, the room in each
/// enclosing control group (a container's limit), and `ulimit -v` and `-d`. On other Unix systems
/// it is the physical memory. Elsewhere the allocator decides.
pub fn check_memory(what: impl Display, bytes: f64) -> Result<()> {
    check(what, bytes, "")
}

fn check(what: impl Display, bytes: f64, advice: &'static str) -> Result<()> {
    if bytes < SMALL {
        return Ok(());
    }
    let available = available(Path::new("/")).or_else(physical).unwrap_or(isize::MAX as f64);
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
    super::pages::prefer_huge(&items);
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

/// Pads `items` with zeros to `length`, unless it is that long already, or says why it cannot.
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
        // Fresh zeros are not written, so only the few items there are cost time.
        let mut longer = bytemuck::try_zeroed_vec(length).map_err(|()| refused())?;
        super::pages::prefer_huge(&longer);
        longer[..items.len()].copy_from_slice(items);
        *items = longer;
    } else {
        items.try_reserve_exact(length - items.len()).map_err(|_| refused())?;
        items.resize(length, T::zeroed());
    }
    Ok(())
}

/// The bytes left under the tightest limit that the Linux files below `root` state.
fn available(root: &Path) -> Option<f64> {
    let read = |path: &str| fs::read_to_string(root.join(path)).unwrap_or_default();
    let (system, status, limits) =
        (read("proc/meminfo"), read("proc/self/status"), read("proc/self/limits"));
    let free = field(&system, "MemAvailable:")
        .map(|memory| 1024.0 * (memory + field(&system, "SwapFree:").unwrap_or(0.0)));
    let ulimits = [("Max address space", "VmSize:"), ("Max data size", "VmData:")]
        .map(|(limit, used)| Some(field(&limits, limit)? - 1024.0 * field(&status, used)?));
    let groups = group_room(&root.join("sys/fs/cgroup"), &read("proc/self/cgroup"));
    let least = [free, groups].into_iter().chain(ulimits).flatten().reduce(f64::min)?;
    Some(least.max(0.0))
}

/// The least room in this process's memory control groups and their ancestors, version 1 or 2.
fn group_room(mount: &Path, membership: &str) -> Option<f64> {
    let mut rooms = Vec::new();
    for line in membership.lines() {
        let (base, [limit, usage, cache]) = match line.split(':').nth(1)? {
            "" => (mount.to_owned(), ["memory.max", "memory.current", ""]),
            controllers if controllers.split(',').any(|name| name == "memory") => {
                (mount.join("memory"), ["memory.limit_in_bytes", "memory.usage_in_bytes", "total_"])
            }
            _ => continue,
        };
        let own = Path::new(line.splitn(3, ':').nth(2)?.trim_start_matches('/'));
        rooms.extend(own.ancestors().filter_map(|group| {
            let read = |name| fs::read_to_string(base.join(group).join(name)).unwrap_or_default();
            // The kernel gives cached files back before it kills anything.
            let stat = read("memory.stat");
            let cached = ["inactive_file ", "active_file "]
                .map(|kind| field(&stat, &format!("{cache}{kind}")).unwrap_or(0.0));
            let used = field(&read(usage), "").unwrap_or(0.0) - cached[0] - cached[1];
            Some(field(&read(limit), "")? - used)
        }));
    }
    rooms.into_iter().reduce(f64::min)
}

/// The number after `label` on the first line that starts with it.
fn field(text: &str, label: &str) -> Option<f64> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

#[cfg(unix)]
#[expect(unsafe_code, reason = "no safe call gives the size of physical memory")]
fn physical() -> Option<f64> {
    // SAFETY: sysconf takes no pointer and has no precondition.
    let [pages, size] =
        [libc::_SC_PHYS_PAGES, libc::_SC_PAGESIZE].map(|x| unsafe { libc::sysconf(x) });
    (pages > 0 && size > 0).then_some(pages as f64 * size as f64)
}

#[cfg(not(unix))]
fn physical() -> Option<f64> {
    None
}

#[cfg(test)]
mod tests;
