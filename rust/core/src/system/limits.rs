//! How much more memory this process may take.

use std::fs;
use std::path::Path;

/// The bytes of memory left, or `None` if unknown.
pub(crate) fn room() -> Option<f64> {
    // On Windows, /proc would be an ordinary folder of the current drive.
    let stated = if cfg!(unix) { available(Path::new("/")) } else { None };
    stated.or_else(system_limit)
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
            // Cached files count as free: Linux evicts them before it kills a process.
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

/// The size of physical memory.
#[cfg(unix)]
#[expect(unsafe_code, reason = "no safe call gives the size of physical memory")]
fn system_limit() -> Option<f64> {
    // SAFETY: sysconf takes no pointer and has no precondition.
    let [pages, size] =
        [libc::_SC_PHYS_PAGES, libc::_SC_PAGESIZE].map(|x| unsafe { libc::sysconf(x) });
    (pages > 0 && size > 0).then_some(pages as f64 * size as f64)
}

/// The memory that this process can still commit, in RAM or the page file.
#[cfg(windows)]
#[expect(unsafe_code, reason = "no safe call gives the memory that is left")]
fn system_limit() -> Option<f64> {
    use windows_sys::Win32::System::SystemInformation::{GlobalMemoryStatusEx, MEMORYSTATUSEX};

    let length = u32::try_from(size_of::<MEMORYSTATUSEX>()).ok()?;
    let mut status = MEMORYSTATUSEX { dwLength: length, ..Default::default() };
    // SAFETY: the pointer is to a live structure whose length field is set, as the call requires.
    let answered = unsafe { GlobalMemoryStatusEx(&raw mut status) } != 0;
    answered.then_some(status.ullAvailPageFile as f64)
}

#[cfg(not(any(unix, windows)))]
fn system_limit() -> Option<f64> {
    None
}

#[cfg(test)]
mod tests;
