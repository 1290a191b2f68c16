use std::env::temp_dir;
use std::sync::atomic::AtomicUsize;

use super::*;
use crate::sink::sort::{Adjacency, Shape, WeightCode};
use crate::testing::stream;

/// Distinct pairs below `n`: half of them anywhere, and half in row 1.
fn crowded(n: u64, count: usize) -> Vec<Pair> {
    let mut stream = stream(n.into());
    let mut pair = |i| [if i % 2 == 0 { stream.word_below(n) } else { 1 }, stream.word_below(n)];
    let mut pairs: Vec<_> = (0..count).map(&mut pair).collect();
    pairs.sort_unstable_by_key(|&[u, v]| (v.wrapping_mul(0x9e37_79b9_7f4a_7c15), u));
    pairs.dedup();
    pairs
}

/// The sort of `pairs`, whose weights are their numbers, within so many `bytes`.
fn sort(n: u64, pairs: &[Pair], weight_bits: u32, bytes: f64, threads: usize) -> Sorted {
    let shape = Shape::new(n, Adjacency::Outgoing, pairs.len() as f64).unwrap();
    let weights = WeightCode { least: 0, bits: weight_bits };
    let output = Output { entry_bytes: 8.0, every_row: n < 1 << 20 };
    let allotment = Allotment { threads, ..Allotment::new(shape, weights, output, bytes, 1) };
    let (next, numbers) = (AtomicUsize::new(0), (0..pairs.len() as u64).collect::<Vec<_>>());
    let feed = |take: Take| {
        let claim =
            || pairs.chunks(700).zip(numbers.chunks(700)).nth(next.fetch_add(1, Ordering::Relaxed));
        std::iter::from_fn(claim).try_for_each(|(pairs, numbers)| take(pairs, numbers, 0.0))
    };
    Sorted::new(&allotment, &temp_dir(), &feed, &mut |_| ()).unwrap()
}

#[test]
fn records_of_each_size_come_out_as_by_a_comparison_sort_in_any_budget() {
    let cases = [
        (9000, 0, 4),
        (9000, 20, 8),
        (9000, 64, 12),
        (1 << 30, 32, 12),
        (1 << 30, 64, 16),
        (1 << 62, 64, 24),
    ];
    for ((n, weight_bits, size), in_order) in
        cases.into_iter().flat_map(|x| [(x, false), (x, true)])
    {
        let mut pairs = crowded(n, 20_000);
        if in_order {
            pairs.sort_unstable();
        }
        let weight = |number: u64| if weight_bits == 0 { 0 } else { number };
        let mut expected: Vec<_> =
            pairs.iter().zip(0..).map(|(&[u, v], i)| [u, v, weight(i)]).collect();
        expected.sort_unstable();
        for (bytes, threads) in [(1e9, 1), (6e4, 1), (3e4, 3)] {
            let (sorted, mut found) = (sort(n, &pairs, weight_bits, bytes, threads), Vec::new());
            assert_eq!(sorted.packing.size(), size);
            let skips_columns = sorted.slabs.iter().any(|slab| slab.store.in_order);
            assert!(bytes < 1e9 || skips_columns == in_order);
            let unpack = |sorter: &mut Sorter, slab: &Slab, _, entries: &mut Vec<[u64; 3]>| {
                assert!(slab.len as u64 <= sorted.slab_size);
                sorter
                    .sort(slab, &sorted.packing)?
                    .for_each(|x| entries.push([x.row, x.column, x.weight]));
                Ok(())
            };
            let gather = |entries: &mut Vec<_>| {
                found.append(entries);
                Ok(())
            };
            sorted.for_each(unpack, gather, &mut |_| ()).unwrap();
            assert!(found == expected, "{n} {weight_bits} {bytes}");
        }
    }
}

#[test]
fn slabs_end_each_row_once_and_cut_only_a_long_one() {
    let sorted = sort(9000, &crowded(9000, 20_000), 0, 3e4, 1);
    let ended = sorted.slabs.iter().flat_map(|slab| slab.rows.clone());
    assert!(ended.eq(0..9000));
    let cut: Vec<_> = sorted.slabs.iter().filter(|slab| slab.continues_row).collect();
    assert!(cut.len() > 5 && cut.iter().all(|slab| slab.rows.start == 1));
}

#[test]
fn the_failure_of_another_thread_stops_the_caller_and_is_reported() {
    let shape = Shape::new(9, Adjacency::Outgoing, 1.0).unwrap();
    let output = Output { entry_bytes: 8.0, every_row: false };
    let allotment = Allotment::new(shape, WeightCode::default(), output, 1e9, 2);
    let (caller, failure) = (std::thread::current().id(), Error::invalid("x", "work", 0));
    let feed = |take: Take| {
        while std::thread::current().id() == caller {
            take(&[], &[], 0.0)?;
        }
        Err(failure.clone())
    };
    assert_eq!(Sorted::new(&allotment, &temp_dir(), &feed, &mut |_| ()).err(), Some(failure));
}
