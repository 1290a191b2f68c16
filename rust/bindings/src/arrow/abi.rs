//! The producer's side of Arrow's C data and stream interfaces.
//!
//! A consumer takes a structure by copying its bytes and clearing `release` in the original. So each
//! owns its memory through `private`, which only `release` frees. Addresses are held as integers.

use std::ffi::{CStr, CString, c_int};
use std::mem::{ManuallyDrop, MaybeUninit};

/// The flag of a field that may hold nulls, as pyarrow's fields may by default.
const NULLABLE: i64 = 2;

type Private<T> = ManuallyDrop<Option<Box<T>>>;

/// Gives a structure its `release` function, and calls that when Rust drops a structure that no
/// consumer has taken.
macro_rules! released {
    ($type:ty) => {
        impl $type {
            extern "C" fn release(&mut self) {
                self.private.take();
                self.release = None;
            }
        }

        impl Drop for $type {
            fn drop(&mut self) {
                if let Some(release) = self.release {
                    release(self);
                }
            }
        }
    };
}

/// Structures that a parent owns, and the list of their addresses.
struct Children<T> {
    _owned: Vec<T>,
    addresses: Vec<usize>,
}

impl<T> Children<T> {
    fn new(mut owned: Vec<T>) -> Self {
        let first = owned.as_mut_ptr().expose_provenance();
        let addresses = (0..owned.len()).map(|number| first + number * size_of::<T>()).collect();
        Self { _owned: owned, addresses }
    }
}

fn address<T>(items: &[T]) -> usize {
    items.as_ptr().expose_provenance()
}

/// `struct ArrowSchema`.
#[repr(C)]
pub(super) struct Schema {
    format: usize,
    name: usize,
    metadata: usize,
    flags: i64,
    child_count: i64,
    children: usize,
    dictionary: usize,
    release: Option<extern "C" fn(&mut Self)>,
    private: Private<Children<Self>>,
}

released!(Schema);

impl Schema {
    fn new(name: &'static CStr, format: &'static CStr, children: Vec<Self>) -> Self {
        let children = Children::new(children);
        Self {
            format: format.as_ptr().expose_provenance(),
            name: name.as_ptr().expose_provenance(),
            metadata: 0,
            flags: if children.addresses.is_empty() { NULLABLE } else { 0 },
            child_count: children.addresses.len() as i64,
            children: address(&children.addresses),
            dictionary: 0,
            release: Some(Self::release),
            private: ManuallyDrop::new(Some(Box::new(children))),
        }
    }
}

/// One buffer of an array: its address, and what keeps that valid.
pub(super) struct Buffer(usize, #[expect(dead_code, reason = "it is only kept")] Box<dyn Send>);

impl Buffer {
    pub(super) fn new<T: Send + 'static>(items: Vec<T>) -> Self {
        Self(address(&items), Box::new(items))
    }
}

/// `struct ArrowArray`.
#[repr(C)]
pub(super) struct Array {
    length: i64,
    null_count: i64,
    offset: i64,
    buffer_count: i64,
    child_count: i64,
    buffers: usize,
    children: usize,
    dictionary: usize,
    release: Option<extern "C" fn(&mut Self)>,
    private: Private<(Vec<usize>, Vec<Buffer>, Children<Self>)>,
}

released!(Array);

impl Array {
    /// An array with no nulls. `buffers` are those that follow the validity bitmap.
    pub(super) fn new(length: usize, buffers: Vec<Buffer>, children: Vec<Self>) -> Self {
        let addresses: Vec<_> =
            [0].into_iter().chain(buffers.iter().map(|buffer| buffer.0)).collect();
        let children = Children::new(children);
        Self {
            length: length as i64,
            null_count: 0,
            offset: 0,
            buffer_count: addresses.len() as i64,
            child_count: children.addresses.len() as i64,
            buffers: address(&addresses),
            children: address(&children.addresses),
            dictionary: 0,
            release: Some(Self::release),
            private: ManuallyDrop::new(Some(Box::new((addresses, buffers, children)))),
        }
    }
}

/// Gives the next batch, or an `errno` and its message.
pub(super) type Batches = Box<dyn FnMut() -> Result<Option<Array>, (c_int, String)> + Send>;

/// The name and the format string of each column.
pub(super) type Fields = Vec<(&'static CStr, &'static CStr)>;

/// What a stream keeps between calls.
struct State {
    fields: Fields,
    batches: Batches,
    last_error: CString,
}

/// `struct ArrowArrayStream`.
#[repr(C)]
pub(super) struct Stream {
    get_schema: extern "C" fn(&mut Self, &mut MaybeUninit<Schema>) -> c_int,
    get_next: extern "C" fn(&mut Self, &mut MaybeUninit<Array>) -> c_int,
    get_last_error: extern "C" fn(&mut Self) -> usize,
    release: Option<extern "C" fn(&mut Self)>,
    private: Private<State>,
}

released!(Stream);

impl Stream {
    pub(super) fn new(fields: Fields, batches: Batches) -> Self {
        let state = State { fields, batches, last_error: CString::default() };
        Self {
            get_schema: Self::get_schema,
            get_next: Self::get_next,
            get_last_error: Self::get_last_error,
            release: Some(Self::release),
            private: ManuallyDrop::new(Some(Box::new(state))),
        }
    }

    fn state(&mut self) -> &mut State {
        self.private.as_mut().expect("a consumer does not use a stream that it has released")
    }

    extern "C" fn get_schema(&mut self, out: &mut MaybeUninit<Schema>) -> c_int {
        let fields =
            self.state().fields.iter().map(|&(name, format)| Schema::new(name, format, vec![]));
        out.write(Schema::new(c"", c"+s", fields.collect()));
        0
    }

    extern "C" fn get_next(&mut self, out: &mut MaybeUninit<Array>) -> c_int {
        let state = self.state();
        match (state.batches)() {
            Ok(Some(batch)) => _ = out.write(batch),
            // A released array marks the end.
            Ok(None) => out.write(Array::new(0, vec![], vec![])).release(),
            Err((code, message)) => {
                state.last_error = CString::new(message).unwrap_or_default();
                return code;
            }
        }
        0
    }

    extern "C" fn get_last_error(&mut self) -> usize {
        self.state().last_error.as_ptr().expose_provenance()
    }
}
