use super::*;
use crate::testing::stream;

/// The row, column and weight of each entry, by a comparison sort.
fn expected(edges: &[[u64; 2]], adjacency: Adjacency) -> Vec<(u64, u64, i64)> {
    let mut entries = Vec::new();
    for (&[u, v], weight) in edges.iter().zip(0..) {
        match adjacency {
            Adjacency::Symmetric if u != v => entries.extend([(u, v, weight), (v, u, weight)]),
            Adjacency::Symmetric | Adjacency::Outgoing => entries.push((u, v, weight)),
            Adjacency::Incoming => entries.push((v, u, weight)),
            Adjacency::Bipartite { n1 } => entries.push((u, v - n1, weight)),
        }
    }
    entries.sort_unstable();
    entries
}

fn check(n: u64, edges: &[[u64; 2]], adjacency: Adjacency) {
    let weights: Vec<_> = (0..).take(edges.len()).collect();
    let csr = Csr::<u64, i64>::weighted(n, edges, &weights, adjacency, 3).unwrap();
    let rows =
        (0..).zip(csr.indptr.windows(2)).flat_map(|(r, ends)| (ends[0]..ends[1]).map(move |_| r));
    let entries = rows.zip(&csr.indices).zip(&csr.edge_weights).map(|((r, &c), &w)| (r, c, w));
    assert!(entries.eq(expected(edges, adjacency)), "{n} {} {adjacency:?}", edges.len());
    assert_eq!(csr.indptr.last(), Some(&csr.indices.len()));
}

/// Edges with loops and repeats, half of them at one of a few hubs.
fn edges(rows: u64, columns: std::ops::Range<u64>, count: usize) -> Vec<[u64; 2]> {
    let mut stream = stream(rows.into());
    let edge = |i| {
        let u = stream.word_below(if i % 2 == 0 { rows } else { rows.min(3) });
        [u, columns.start + stream.word_below(columns.end - columns.start)]
    };
    (0..count).map(edge).collect()
}

#[test]
fn rows_are_those_of_a_comparison_sort_in_any_order_of_the_edges() {
    for (n, count) in [(0, 0), (1, 1), (5, 0), (9, 40), (4096, 9000), (70_001, 30), (5000, 270_000)]
    {
        let mut edges = edges(n, 0..n, count);
        for step in 0..3 {
            for adjacency in [Adjacency::Symmetric, Adjacency::Outgoing, Adjacency::Incoming] {
                check(n, &edges, adjacency);
            }
            if step == 1 {
                edges.iter_mut().for_each(|edge| edge.sort_unstable());
            }
            edges.sort_unstable();
        }
    }
}

#[test]
fn a_second_side_may_be_of_any_size() {
    for n in [1001, 1 << 33, u64::MAX >> 1] {
        check(n, &edges(1000, 1000..n, 50_000), Adjacency::Bipartite { n1: 1000 });
    }
}

#[test]
fn sorted_edges_that_are_only_copied_give_the_same_rows() {
    for (n1, n, count) in [(1, 2, 1), (7, 20, 0), (3000, 5000, 2000), (50, 1 << 40, 5000)] {
        let mut edges = edges(n1, n1..n, count);
        edges.sort_unstable();
        let shape = Shape::new(n, Adjacency::Bipartite { n1 }, count as f64).unwrap();
        assert!(in_order::are_the_entries(shape, &edges).unwrap());
        check(n, &edges, Adjacency::Bipartite { n1 });
    }
    assert!(Csr::<u32>::new(3, &[[0u32, 1], [2, 3]], Adjacency::Outgoing, 1).is_err());
}

#[test]
fn one_edge_out_of_order_is_noticed_wherever_it_is() {
    let sorted: Vec<_> = (0..40).flat_map(|u| (u..40).map(move |v| [u, v])).collect();
    for place in [0, 1, 7, 38, BLOCK_EDGES - 1, BLOCK_EDGES, sorted.len() - 3] {
        let mut edges = sorted.clone();
        edges.swap(place, place + 1);
        check(40, &edges, Adjacency::Symmetric);
        check(40, &edges, Adjacency::Outgoing);
    }
}

#[test]
fn sorted_pieces_in_the_wrong_order_are_not_taken_for_sorted() {
    let ascending = |range: std::ops::Range<u64>| range.map(|v| [0, v]).collect::<Vec<_>>();
    let (later, earlier) = (ascending(1 << 17..1 << 18), ascending(0..1 << 17));
    check(1 << 18, &[&later[..], &earlier[..]].concat(), Adjacency::Outgoing);

    let shape = Shape::new(1 << 18, Adjacency::Outgoing, 1e5).unwrap();
    let portions = [&later[..], &[], &earlier[..]];
    let csr = Csr::<u32>::gathered(shape, 1, |add| {
        portions.iter().try_for_each(|portion| add(portion, &vec![(); portion.len()]))
    });
    assert!(csr.unwrap().indices.is_sorted());
}

#[test]
fn what_is_no_edge_or_cannot_fit_is_refused() {
    let csr = |n, edge: [i32; 2], adjacency| Csr::<i32>::new(n, &[edge], adjacency, 1);
    for edge in [[0, 3], [3, 0], [-1, 0], [0, -1]] {
        assert!(matches!(csr(3, edge, Adjacency::Symmetric), Err(Error::Invalid { .. })));
    }
    assert!(csr(3, [0, 1], Adjacency::Bipartite { n1: 2 }).is_err());
    assert!(csr(3, [0, 1], Adjacency::Bipartite { n1: 4 }).is_err());
    assert!(csr(1 << 40, [0, 1], Adjacency::Bipartite { n1: 1 }).is_err());
    let huge = Csr::<u64>::new(1 << 60, &[[0u64, 1]], Adjacency::Outgoing, 1);
    assert!(matches!(huge, Err(Error::TooLarge { .. })));
}
