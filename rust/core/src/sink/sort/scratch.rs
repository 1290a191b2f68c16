//! Temporary files that have no name, so that nothing is left of them however the process ends.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// A temporary file that one thread appends to, and any thread may then read. Errors name its
/// folder.
pub(crate) struct ScratchFile {
    file: File,
    folder: PathBuf,
}

impl ScratchFile {
    /// Creates `.scratch.*.exactgraph-tmp` in `folder`, and unlinks it at once.
    pub(crate) fn new(folder: &Path) -> Result<Self> {
        let token = RandomState::new().hash_one(std::process::id());
        let path = folder.join(format!(".scratch.{token:016x}.exactgraph-tmp"));
        let file = File::create_new(&path).map_err(|error| Error::io(&error, Some(folder)))?;
        match fs::remove_file(&path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                Err(Error::io(&error, Some(folder)))
            }
            _ => Ok(Self { file, folder: folder.to_owned() }),
        }
    }

    pub(super) fn len(&self) -> Result<u64> {
        self.named(io::Seek::stream_position(&mut &self.file))
    }

    pub(super) fn append(&self, bytes: &[u8]) -> Result<()> {
        self.named((&self.file).write_all(bytes))
    }

    #[cfg(unix)]
    pub(super) fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<()> {
        self.named(std::os::unix::fs::FileExt::read_exact_at(&self.file, bytes, offset))
    }

    #[cfg(not(unix))]
    pub(super) fn read(&self, offset: u64, bytes: &mut [u8]) -> Result<()> {
        use std::io::{Read, Seek};

        static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
        let (_turn, mut file) = (TURN.lock(), &self.file);
        self.named(file.seek(io::SeekFrom::Start(offset)).and_then(|_| file.read_exact(bytes)))
    }

    fn named<T>(&self, outcome: io::Result<T>) -> Result<T> {
        outcome.map_err(|error| Error::io(&error, Some(&self.folder)))
    }
}
