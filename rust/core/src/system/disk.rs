//! How much room a disk has.

use std::path::Path;

/// The bytes that this user may still write in `folder`, or `None` if unknown.
#[cfg(unix)]
#[expect(unsafe_code, reason = "the standard library has no statvfs")]
pub(crate) fn free(folder: &Path) -> Option<f64> {
    use std::os::unix::ffi::OsStrExt;

    let path = std::ffi::CString::new(folder.as_os_str().as_bytes()).ok()?;
    let mut facts = std::mem::MaybeUninit::<libc::statvfs>::zeroed();
    // SAFETY: the path ends in a zero byte, and zeros are valid for each field of the structure.
    let (status, facts) =
        unsafe { (libc::statvfs(path.as_ptr(), facts.as_mut_ptr()), facts.assume_init()) };
    // Some mounts claim to have no blocks at all.
    (status == 0 && facts.f_blocks > 0).then_some(facts.f_bavail as f64 * facts.f_frsize as f64)
}

#[cfg(windows)]
#[expect(unsafe_code, reason = "the standard library does not give a disk's free space")]
pub(crate) fn free(folder: &Path) -> Option<f64> {
    use std::os::windows::ffi::OsStrExt;
    use std::ptr::null_mut;

    use windows_sys::Win32::Storage::FileSystem::GetDiskFreeSpaceExW;

    // The path of a network share must end in a separator, which joining adds.
    let path: Vec<u16> = folder.join("").as_os_str().encode_wide().chain([0]).collect();
    let mut bytes = 0;
    // SAFETY: the path ends in a zero, `bytes` is live, and the other two results are optional.
    let status =
        unsafe { GetDiskFreeSpaceExW(path.as_ptr(), &raw mut bytes, null_mut(), null_mut()) };
    (status != 0).then_some(bytes as f64)
}

#[cfg(not(any(unix, windows)))]
pub(crate) fn free(_: &Path) -> Option<f64> {
    None
}
