//! Hints to the operating system about the pages of large arrays. It may ignore them.

use std::ops::Range;

pub(crate) const HUGE_PAGE: usize = 2 << 20;

/// Asks for huge pages for a large vector. They make filling it and random access several times
/// cheaper.
pub(crate) fn prefer_huge<T>(items: &Vec<T>) {
    let (start, bytes) = (items.as_ptr().addr(), items.capacity() * size_of::<T>());
    if bytes >= HUGE_PAGE {
        advise(start..start + bytes, Advice::Huge);
    }
}

/// Asks for the pages at `addresses` now, so that later writes find them ready.
pub(crate) fn populate(addresses: Range<usize>) {
    if !addresses.is_empty() {
        advise(addresses, Advice::Populate);
    }
}

enum Advice {
    Huge,
    Populate,
}

#[cfg(target_os = "linux")]
#[expect(unsafe_code, reason = "the standard library has no madvise")]
fn advise(addresses: Range<usize>, advice: Advice) {
    let advice = match advice {
        Advice::Huge => libc::MADV_HUGEPAGE,
        Advice::Populate => libc::MADV_POPULATE_WRITE,
    };
    // SAFETY: sysconf has no precondition, and neither advice changes what any memory holds.
    unsafe {
        let page = usize::try_from(libc::sysconf(libc::_SC_PAGESIZE)).unwrap_or(1);
        let start = addresses.start / page * page;
        libc::madvise(std::ptr::without_provenance_mut(start), addresses.end - start, advice);
    }
}

#[cfg(not(target_os = "linux"))]
fn advise(_: Range<usize>, _: Advice) {}
