//! Edges as lines of text.

use super::Vertex;

/// Appends one line per edge to `text`: u, the `separator`, v and a line feed.
///
/// ```
/// let mut text = Vec::new();
/// exactgraph::format_edges([[0u32, 1], [7, 42]], b'\t', &mut text);
/// assert_eq!(text, b"0\t1\n7\t42\n");
/// ```
pub fn format_edges<V: Vertex>(
    edges: impl IntoIterator<Item = [V; 2]>,
    separator: u8,
    text: &mut Vec<u8>,
) {
    let mut digits = itoa::Buffer::new();
    for [u, v] in edges {
        text.extend_from_slice(digits.format(u).as_bytes());
        text.push(separator);
        text.extend_from_slice(digits.format(v).as_bytes());
        text.push(b'\n');
    }
}
