//! Pairs as lines of text, in the vertices' numbers or their ids.

use super::Ids;
use crate::block::Pair;
use crate::cast::{index, low_u32};
use crate::model::Model;
use crate::sink::EdgeWeight;
use crate::sink::digits::Page;
use crate::sink::text::format_weighted_edges;

/// The settings for formatting an edge as a line.
pub(super) struct Lines<'a> {
    separator: u8,
    ids: Option<&'a Ids>,
    /// The NumPy name of the weights' type.
    weights: Option<&'static str>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(model: &dyn Model, separator: u8, ids: Option<&'a Ids>) -> Self {
        Self { separator, ids, weights: model.edge_weight_law().map(|law| law.dtype()) }
    }

    /// Appends a line for each pair, given the bits of the model's weights.
    pub(super) fn append(&self, pairs: &mut [Pair], weights: &[u64], text: &mut Vec<u8>) {
        let bits = weights.iter().copied();
        match self.weights {
            None => self.append_as(pairs, (0..pairs.len()).map(drop), text),
            Some("float64") => self.append_as(pairs, bits.map(f64::from_bits), text),
            Some("float32") => self.append_as(pairs, bits.map(low_u32).map(f32::from_bits), text),
            Some(_) => self.append_as(pairs, bits.map(u64::cast_signed), text),
        }
    }

    fn append_as(
        &self,
        pairs: &mut [Pair],
        weights: impl Iterator<Item = impl EdgeWeight>,
        text: &mut Vec<u8>,
    ) {
        let separator = self.separator;
        match self.ids {
            Some(ids) if ids.as_integers().is_none() => {
                let mut room = Page::ROOM;
                let mut page = Page::new(&mut room);
                for (&[u, v], weight) in pairs.iter().zip(weights) {
                    ids.push_cell(index(u), separator, text);
                    text.push(separator);
                    ids.push_cell(index(v), separator, text);
                    weight.write(separator, &mut page);
                    page.byte(b'\n');
                    page.turn(text);
                }
            }
            integers => {
                integers.inspect(|ids| ids.rename(pairs.as_flattened_mut()));
                let signed: &[[i64; 2]] = bytemuck::cast_slice(pairs);
                format_weighted_edges(signed.iter().copied().zip(weights), separator, text);
            }
        }
    }
}
