use super::*;
use crate::number::pow2;
use crate::testing::{double, stream};

fn envelope(most: f64) -> f64 {
    envelope_at(level(most))
}

#[test]
fn an_envelope_is_the_next_level_up() {
    let mut stream = stream(1);
    for _ in 0..1000 {
        let most = double(&mut stream, -200, -1);
        assert!(most <= envelope(most) && envelope(most) < 1.25 * most);
        assert_eq!(envelope(envelope(most)), envelope(most));
    }
    let given = [5e-324, 0.3, 0.5, 0.9, 7.0, f64::INFINITY];
    assert_eq!(given.map(envelope), [pow2(-200), 0.3125, 0.5, 1.0, 1.0, 1.0]);
}

#[test]
fn each_pair_is_one_cell_of_a_block_with_its_envelope() {
    let (mut stream, mut builder, mut due) = (stream(2), PoolBuilder::<u32>::new(), Vec::new());
    for number in 0..u32::try_from(SEGMENT).unwrap() * 2 {
        let [height, width] = [(); 2].map(|()| u32::try_from(stream.word() % 4).unwrap());
        let most = if number % 50 == 0 { 0.0 } else { double(&mut stream, -4, 0) };
        let (rows, columns) = (4 * number..4 * number + height, 7..7 + width);
        builder.push(rows.clone(), columns.clone(), most).unwrap();
        for u in rows.filter(|_| most > 0.0) {
            due.extend(columns.clone().map(|v| ([u, v].map(u64::from), envelope(most))));
        }
    }
    assert!(builder.len() > SEGMENT);
    let (pool, mut found) = (builder.finish().unwrap(), Vec::new());
    for block in 0..pool.block_count() {
        let Block { cells, rule: Rule::Each { envelope, .. } } = pool.block(block) else {
            unreachable!()
        };
        // Each batch takes every seventh cell of a run, and so passes over whole rectangles.
        for start in (0..cells).step_by(700).flat_map(|run| run..cells.min(run + 7)) {
            let offsets: Vec<_> = (0..700.min(low_u64(cells - start))).step_by(7).collect();
            let mut pairs = vec![[0; 2]; offsets.len()];
            assert_eq!(pool.place(block, start, Cells::Narrow(&offsets), &mut pairs), pairs.len());
            found.extend(pairs.into_iter().map(|pair| (pair, envelope.p)));
        }
    }
    found.sort_by_key(|&(pair, _)| pair);
    assert!(found == due && pool.block_count() <= 2 * 17);
}

#[test]
fn a_rectangle_may_have_over_2_to_the_64_cells() {
    let (mut builder, side) = (PoolBuilder::<u64>::new(), 1 << 62);
    builder.push(0..2, 0..3, 1e-70).unwrap();
    builder.push(2..side, 5..side + 5, 1e-80).unwrap();
    let (pool, mut pairs) = (builder.finish().unwrap(), [[0; 2]; 3]);
    let last = pool.block(0).cells - 1;
    pool.place(0, 1, Cells::Wide(&[4, 5, last - 1]), &mut pairs);
    assert_eq!(pairs, [[1, 2], [2, 5], [side - 1, side + 4]]);
}
