use std::collections::BTreeSet;

use super::super::Adjacency;
use super::super::record::with_record;
use super::*;
use crate::testing::stream;

#[test]
fn an_entry_survives_packing_at_every_width() {
    let (mut stream, mut sizes) = (stream(0), BTreeSet::new());
    let widths = (0..63).flat_map(|row_bits| (0..63).map(move |bits| (row_bits, bits)));
    for (row_bits, column_bits) in widths {
        let (n1, n2) = (1u64 << row_bits, 1u64 << column_bits);
        let Ok(shape) = Shape::new(n1 + n2, Adjacency::Bipartite { n1 }, 0.0) else { continue };
        for bits in [0, 1, 8, 31, 32, 33, 63, 64] {
            let (least, most) = (stream.word(), u64::MAX.unbounded_shr(64 - bits));
            let packing = Packing::new(shape, WeightCode { least, bits }, 1);
            let random = [stream.word() % n1, stream.word() % n2, stream.word() & most];
            for [row, column, code] in [random, [n1 - 1, 0, most], [0, n2 - 1, 0]] {
                let weight = least.wrapping_add(code);
                let entry = with_record!(packing.size(), R => {
                    assert_eq!(size_of::<R>(), packing.size());
                    packing.entry(packing.record::<R>(row, column, weight).1, 0)
                });
                assert_eq!([entry.row, entry.column, entry.weight], [row, column, weight]);
            }
            sizes.insert(packing.size());
        }
    }
    assert!(sizes.into_iter().eq([4, 8, 12, 16, 24]));
}
