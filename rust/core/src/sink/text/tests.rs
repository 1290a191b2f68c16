use super::*;

#[test]
fn integers_of_every_length_read_as_the_standard_library_writes_them() {
    let powers = (0..19).map(|digits| 10i64.pow(digits));
    let near = powers.flat_map(|x| [x - 1, x, x + 1, -x, x / 7 * 3]);
    let numbers: Vec<_> =
        near.chain([i64::MIN, i64::MAX]).chain((0..30_000).map(|x| x * 3331)).collect();
    let mut text = Vec::new();
    format_weighted_edges(numbers.iter().map(|&x| ([x, x / 3], x)), b' ', &mut text);
    let lines = numbers.iter().map(|x| format!("{x} {} {x}\n", x / 3));
    assert!(text == lines.collect::<String>().as_bytes());
}

/// Each half of a word takes every value, in batches of lines that end anywhere.
#[test]
fn short_vertices_are_spelled_together_as_they_are_alone() {
    let edges: Vec<_> =
        (0..10_000u32).map(|x| [x * 10_000 + 9999, x * (x % 2 * 10_000 + 1)]).collect();
    for count in [0, 1, LINES - 1, LINES, LINES + 1, edges.len()] {
        let mut text = Vec::new();
        format_edges(edges[..count].iter().copied(), b',', &mut text);
        let lines = edges[..count].iter().map(|[u, v]| format!("{u},{v}\n"));
        assert!(text == lines.collect::<String>().as_bytes());
    }
    let mut text = Vec::new();
    format_edges([[LONG - 1, LONG]], b',', &mut text);
    assert_eq!(text, b"99999999,100000000\n");
}

#[test]
fn floats_read_back_as_they_were() {
    let floats = [0.0, -1.5, 0.1 + 0.2, 5e-324, f64::MIN, -f64::MIN_POSITIVE, 1e21];
    let mut text = Vec::new();
    format_rows([floats.map(|x| (u64::MAX, x)).repeat(99)], &mut text);
    let words = str::from_utf8(&text).unwrap().trim_end().split(' ').skip(1).step_by(2);
    assert!(words.map(|word| word.parse::<f64>().unwrap()).eq(floats.repeat(99)));
}
