//! Edges and adjacency lists as lines of text.

use super::digits::{LONG, Page, spell};
use super::{EdgeWeight, Vertex};
use crate::kernel::Kernel;

/// How many edges are turned into digits together.
const LINES: usize = 128;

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
    format_weighted_edges(edges.into_iter().map(|edge| (edge, ())), separator, text);
}

/// Like [`format_edges`], with each edge's weight as a third column. A float has the fewest digits
/// that read back as the same float.
///
/// ```
/// let mut text = Vec::new();
/// exactgraph::format_weighted_edges([([0u32, 1], 0.1f32)], b',', &mut text);
/// assert_eq!(text, b"0,1,0.1\n");
/// ```
pub fn format_weighted_edges<V: Vertex, W: EdgeWeight>(
    edges: impl IntoIterator<Item = ([V; 2], W)>,
    separator: u8,
    text: &mut Vec<u8>,
) {
    Kernel::fastest().run(
        #[inline(always)]
        move |_| {
            let (mut edges, mut room) = (edges.into_iter(), Page::ROOM);
            let mut page = Page::new(&mut room);
            let (mut ends, mut weights, mut count) =
                ([[0; 2]; LINES], [W::default(); LINES], LINES);
            while count == LINES {
                count = 0;
                for ((ends, weight), ([u, v], own)) in
                    ends.iter_mut().zip(&mut weights).zip(&mut edges)
                {
                    (*ends, *weight, count) = ([u.get(), v.get()], own, count + 1);
                }
                lines::<V>(&mut ends[..count], &weights, separator, &mut page, text);
            }
            page.turn(text);
        },
    );
}

/// Writes at most [`LINES`] lines. It overwrites `ends` as scratch.
#[inline(always)]
fn lines<V: Vertex>(
    ends: &mut [[u64; 2]],
    weights: &[impl EdgeWeight],
    separator: u8,
    page: &mut Page,
    text: &mut Vec<u8>,
) {
    if ends.as_flattened().iter().fold(true, |all, &end| all & (end < LONG)) {
        let mut zeros = [[0; 2]; LINES];
        spell(ends.as_flattened_mut(), zeros.as_flattened_mut());
        for ((&words, &zeros), &weight) in ends.iter().zip(&zeros).zip(weights) {
            page.pair(words, zeros, separator);
            end_line(weight, separator, page, text);
        }
    } else {
        for (&[u, v], &weight) in ends.iter().zip(weights) {
            page.integer(V::of(u));
            page.byte(separator);
            page.integer(V::of(v));
            end_line(weight, separator, page, text);
        }
    }
}

#[inline(always)]
fn end_line(weight: impl EdgeWeight, separator: u8, page: &mut Page, text: &mut Vec<u8>) {
    weight.write(separator, page);
    page.byte(b'\n');
    page.turn_if_full(text);
}

/// Appends one line per row to `text`: its columns, each followed by its weight, between spaces.
///
/// ```
/// let mut text = Vec::new();
/// exactgraph::format_rows([vec![(2u32, 9), (3, 1)], vec![]], &mut text);
/// assert_eq!(text, b"2 9 3 1\n\n");
/// ```
pub fn format_rows<V: Vertex, W: EdgeWeight>(
    rows: impl IntoIterator<Item = impl IntoIterator<Item = (V, W)>>,
    text: &mut Vec<u8>,
) {
    let mut room = Page::ROOM;
    let mut page = Page::new(&mut room);
    for row in rows {
        for (place, (column, weight)) in row.into_iter().enumerate() {
            if place > 0 {
                page.byte(b' ');
            }
            page.integer(column);
            weight.write(b' ', &mut page);
            page.turn_if_full(text);
        }
        page.byte(b'\n');
        page.turn_if_full(text);
    }
    page.turn(text);
}

#[cfg(test)]
mod tests;
