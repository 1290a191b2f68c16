use super::*;
use crate::testing::{KINDS, fastest, stream};

/// The pairs of some cells, which every kernel and both forms of offsets must agree on.
fn place(region: &Region, start: u128, offsets: &[u64]) -> Vec<Pair> {
    let wide: Vec<u128> = offsets.iter().map(|&offset| offset.into()).collect();
    let mut results = Vec::new();
    for kernel in Kernel::supported() {
        for cells in [Cells::Narrow(offsets), Cells::Wide(&wide)] {
            let mut pairs = vec![[0; 2]; offsets.len()];
            assert_eq!(region.place(kernel, start, cells, &mut pairs), offsets.len());
            results.push(pairs);
        }
    }
    results.dedup();
    assert_eq!(results.len(), 1, "{region:?} {start}");
    results.remove(0)
}

/// The number of the pair (u, v) among those of 0..n, from the rows before it.
fn number(n: u64, pairs: Pairs, pair: Pair) -> u128 {
    let ([u, v], n, skip) = (pair.map(u128::from), u128::from(n), u128::from(!pairs.loops));
    assert!(u < n && v < n && (pairs.loops || u != v) && (pairs.directed || u <= v));
    if pairs.directed {
        u * (n - skip) + v - skip * u128::from(v > u)
    } else {
        u * (n - skip) - (u * u - u) / 2 + v - u - skip
    }
}

fn row_start(n: u64, pairs: Pairs, row: u64) -> u128 {
    let diagonal = if pairs.directed { 0 } else { row };
    number(n, pairs, [row, diagonal + u64::from(!pairs.loops && diagonal == row)])
}

#[test]
fn small_regions_list_their_pairs_in_order() {
    for (pairs, n) in KINDS.into_iter().flat_map(|pairs| (0..12).map(move |n| (pairs, n))) {
        let all = (5..5 + n).flat_map(|u| (5..5 + n).map(move |v| [u, v]));
        let expected: Vec<_> =
            all.filter(|&[u, v]| (pairs.directed || u <= v) && (pairs.loops || u != v)).collect();
        let region = Region::within(5..5 + n, pairs);
        assert_eq!(region.cells(), expected.len() as u128);
        assert!(
            expected.iter().all(|&pair| region.spans(pair))
                && !region.spans([5, 5 + n])
                && !region.spans([4, 6])
        );
        for start in 0..expected.len() {
            let offsets: Vec<_> = (0..(expected.len() - start) as u64).collect();
            assert_eq!(place(&region, start as u128, &offsets), expected[start..]);
        }
    }
    assert_eq!(
        place(&Region::between(1..3, 7..9), 0, &[0, 1, 2, 3]),
        [[1, 7], [1, 8], [2, 7], [2, 8]]
    );
}

/// Rows' ends near and far from the first cell, at every size where the arithmetic changes.
#[test]
fn cells_around_every_limit_of_the_doubles_get_their_own_pair() {
    let mut stream = stream(1);
    for (pairs, bits) in KINDS.into_iter().flat_map(|pairs| {
        [13, 25, 26, 27, 32, 33, 47, 48, 51, 53, 62, 63].map(|bits| (pairs, bits))
    }) {
        for n in [
            (1 << bits) - 1,
            (1 << (bits - 1)) + 1,
            (1 << bits) - stream.word() % (1 << (bits - 1)) - 1,
        ] {
            let region = Region::within(0..n, pairs);
            let row_start = |row| row_start(n, pairs, row);
            let rows = [0, stream.word() % (n - 1), n - 1 - (1 << 25).min(n / 2), n - 40];
            for start in rows
                .map(row_start)
                .into_iter()
                .chain([1 << 53, 1 << 64].map(|x| x - 2))
                .filter(|&x| x < region.cells())
            {
                let first = place(&region, start, &[0])[0][0];
                let later = [1, 2, 1000, (1 << 50) / n, n / 4, n]
                    .map(|rows| row_start((first + rows).min(n - 2)));
                let near = later
                    .into_iter()
                    .flat_map(|cell| [cell.saturating_sub(1), cell, cell + 1])
                    .chain([start, region.cells() - 1]);
                let reachable = near
                    .filter(|cell| (start..region.cells().min(start + (1 << 50))).contains(cell));
                let mut offsets: Vec<_> = reachable.map(|cell| low_u64(cell - start)).collect();
                offsets.sort_unstable();
                for length in [offsets.len() / 2 + 1, offsets.len()] {
                    let numbers = place(&region, start, &offsets[..length])
                        .into_iter()
                        .map(|pair| number(n, pairs, pair));
                    assert!(
                        numbers
                            .eq(offsets[..length].iter().map(|&offset| start + u128::from(offset)))
                    );
                }
            }
        }
    }
}

/// Batches that span from one row to all of them, at any size, and end beside the start of a row.
#[test]
fn cells_however_far_apart_get_their_own_pair() {
    let mut stream = stream(2);
    // Each length in bits is as likely as any other.
    let mut below =
        |bound: u64| (stream.word() % bound) >> (stream.word() % u64::from(bound.ilog2() + 1));
    for pairs in KINDS.into_iter().cycle().take(20_000) {
        let n = 3 + below((1 << 63) - 3);
        let first = if below(4) == 0 { below(n - 2) } else { n - 3 - below(n - 2) };
        let rows = n - 2 - first;
        let start = row_start(n, pairs, first);
        // A straight guess is half a row short after about √rows of a triangle's rows.
        for last in [first + 1 + below(rows), n - 2 - below(rows), first + rows.isqrt()] {
            let end = row_start(n, pairs, last) - start;
            let (offsets, mut placed) = ([0, end - 1, end], [[0; 2]; 3]);
            Region::within(0..n, pairs).place(fastest(), start, Cells::Wide(&offsets), &mut placed);
            assert_eq!(placed.map(|pair| number(n, pairs, pair) - start), offsets, "{n} {start}");
        }
    }
}
