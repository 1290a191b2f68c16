//! Ids to write in place of the vertex numbers.

use crate::cast::index;
use crate::error::Result;
use crate::system::memory;

/// An id for each vertex: all integers, or all text.
///
/// ```
/// use exactgraph::{Format, Gnp, Ids, Pairs, Sampler, Writer};
///
/// let (model, ids) = (Gnp::new(2, 1, Pairs::UNDIRECTED)?, Ids::strings(["ann", "bob, jr"])?);
/// let mut file = Vec::new();
/// Writer::new(Sampler::new(&model, 1), Format::Csv).ids(&ids).write(&mut file)?;
/// assert_eq!(file, b"source,target\nann,\"bob, jr\"\n");
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ids(Kind);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Kind {
    Integers {
        values: Vec<i64>,
        range: [i64; 2],
        increasing: bool,
    },
    /// Id v is `text[starts[v]..starts[v + 1]]`. `quoted` has a bit for each of [`SEPARATORS`].
    Strings {
        text: String,
        starts: Vec<usize>,
        quoted: Vec<u8>,
    },
}

const SEPARATORS: [u8; 3] = *b"\t ,";

/// The ids that a format can hold.
#[derive(Clone, Copy)]
pub(super) enum IdRule {
    Any,
    Integers,
    /// From 0 to 2^31 − 1.
    Int32,
    /// From 0 up, in the order of the vertices.
    Increasing,
    /// Only the format's own numbers.
    Rows,
}

impl Ids {
    /// Vertex v is `values[v]`.
    pub fn integers(values: Vec<i64>) -> Self {
        let range = [values.iter().min(), values.iter().max()].map(|end| end.copied().unwrap_or(0));
        let increasing = values.is_sorted_by(|a, b| a < b);
        Self(Kind::Integers { values, range, increasing })
    }

    /// Vertex v is the v-th of `names`. Text formats quote a name, as CSV does, if it could be read
    /// in another way. It fails if there is no memory for them.
    pub fn strings(names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let (mut text, mut starts, mut quoted) = (String::new(), vec![0], Vec::new());
        for name in names {
            let name = name.as_ref();
            if text.len() + name.len() > text.capacity() {
                memory::check_memory("the ids", (text.len() + name.len()) as f64)?;
            }
            memory::make_room(&mut starts, "the ids")?;
            text.push_str(name);
            starts.push(text.len());
            quoted
                .push((0..3).map(|bit| u8::from(needs_quotes(name, SEPARATORS[bit])) << bit).sum());
        }
        Ok(Self(Kind::Strings { text, starts, quoted }))
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        match &self.0 {
            Kind::Integers { values, .. } => values.len(),
            Kind::Strings { quoted, .. } => quoted.len(),
        }
    }

    /// Whether there are no vertices.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The ids, if they are integers.
    pub fn as_integers(&self) -> Option<&[i64]> {
        if let Kind::Integers { values, .. } = &self.0 { Some(values) } else { None }
    }

    /// The id of a vertex, if the ids are text and there is such a vertex.
    pub fn as_str(&self, vertex: usize) -> Option<&str> {
        let Kind::Strings { text, starts, .. } = &self.0 else { return None };
        text.get(*starts.get(vertex)?..*starts.get(vertex + 1)?)
    }

    /// Appends the id of a vertex as one cell of a line whose `separator` is a tab, a space or a
    /// comma. It panics if there is no such vertex.
    pub fn push_cell(&self, vertex: usize, separator: u8, line: &mut Vec<u8>) {
        match &self.0 {
            Kind::Integers { values, .. } => {
                line.extend_from_slice(itoa::Buffer::new().format(values[vertex]).as_bytes());
            }
            Kind::Strings { text, starts, quoted } => {
                let name = &text[starts[vertex]..starts[vertex + 1]];
                let bit = SEPARATORS.iter().position(|&known| known == separator);
                if bit.is_some_and(|bit| quoted[vertex] >> bit & 1 == 0) {
                    line.extend_from_slice(name.as_bytes());
                } else {
                    line.extend_from_slice(format!("\"{}\"", name.replace('"', "\"\"")).as_bytes());
                }
            }
        }
    }

    /// About the mean bytes of an id as text.
    pub fn mean_length(&self) -> f64 {
        let some = (0..self.len()).step_by(self.len() / 1000 + 1);
        let length = |vertex| match self.as_integers() {
            Some(values) => itoa::Buffer::new().format(values[vertex]).len(),
            None => self.as_str(vertex).map_or(0, str::len),
        };
        some.clone().map(length).sum::<usize>() as f64 / some.len().max(1) as f64
    }

    /// The least and the greatest id, if they are integers.
    pub(super) fn range(&self) -> Option<[i64; 2]> {
        if let Kind::Integers { range, .. } = self.0 { Some(range) } else { None }
    }

    /// Replaces `vertices` by the bits of their ids, if those are integers.
    pub(super) fn rename(&self, vertices: &mut [u64]) {
        if let Some(values) = self.as_integers() {
            vertices.iter_mut().for_each(|vertex| *vertex = values[index(*vertex)].cast_unsigned());
        }
    }

    /// What `rule` requires of the ids, as a phrase, or `None` if they satisfy it.
    pub(super) fn lack(&self, rule: IdRule, first_vertex: u64) -> Option<String> {
        let increasing = matches!(self.0, Kind::Integers { increasing: true, .. });
        let within = |least: i64, most: i64| {
            self.range().is_some_and(|[low, high]| least <= low && high <= most)
        };
        let (first, last) =
            (first_vertex.cast_signed(), first_vertex.cast_signed() + self.len() as i64 - 1);
        match rule {
            _ if self.is_empty() => None,
            IdRule::Integers if self.range().is_none() => Some("integers".into()),
            IdRule::Int32 if !within(0, i32::MAX.into()) => {
                Some(format!("integers from 0 to {}", i32::MAX))
            }
            IdRule::Increasing if !(increasing && within(0, i64::MAX)) => {
                Some("increasing integers that are not negative".into())
            }
            IdRule::Rows if !(increasing && within(first, last)) => {
                Some(format!("the row numbers {first} to {last}"))
            }
            _ => None,
        }
    }
}

/// Whether `name` needs quotes: a reader could split it, trim it, or take it for a comment or an
/// empty cell. A reader of space-separated text may also guess at other separators, so those are
/// quoted too.
fn needs_quotes(name: &str, separator: u8) -> bool {
    let is_space = |c: char| c.is_whitespace() || ('\x1c'..='\x1f').contains(&c);
    let parts = |c: char| match separator {
        b' ' => is_space(c) || ",;|".contains(c),
        _ => c == char::from(separator),
    };
    name.is_empty()
        || name.contains(|c| parts(c) || "\"\r\n".contains(c))
        || ["#", "%", "//", "```"].iter().any(|start| name.starts_with(start))
        || name.starts_with(is_space)
        || name.ends_with(is_space)
}
