use super::*;
use crate::testing::{address, fastest, fits, tally};

#[test]
fn a_tiling_covers_its_cells_with_no_empty_tile() {
    for (cells, most) in [(10, 4), (10, 6), (3, 7), (1 << 126, 3), (1, 1)] {
        let tiling = Tiling::new(cells, most);
        assert!(tiling.tiles() <= most && tiling.cells(0..tiling.tiles()) == (0..cells));
        assert!((0..tiling.tiles()).all(|tile| !tiling.cells(tile..tile + 1).is_empty()));
    }
}

#[test]
fn the_counts_are_those_of_a_uniform_set_in_whatever_order_they_are_asked() {
    let (tiling, sizes, mut seed) = (Tiling::new(11, 4), [3, 3, 3, 2], 0);
    let counts = tally(256, 3000, || {
        seed += 1;
        let count = |splits: &mut Splits, tile: u128| {
            splits.count(Address { tile: 5 + tile, ..address(fastest(), seed) }, 5, tiling, 4)
        };
        let mut shared = Splits::default();
        let counts = [0, 1, 2, 3].map(|tile| count(&mut shared, tile));
        assert_eq!([count(&mut shared, 1), count(&mut Splits::default(), 2)], counts[1..3]);
        usize::try_from(counts.iter().fold(0, |code, count| 4 * code + count)).unwrap()
    });
    let choose = |n: u32, k: u32| {
        (0..k).map(|i| (f64::from(n) - f64::from(i)) / f64::from(i + 1)).product::<f64>()
    };
    let law = |code: u32| {
        let counts = [6, 4, 2, 0].map(|shift| code >> shift & 3);
        let ways: f64 =
            sizes.iter().zip(counts).map(|(&size, count)| choose(size, count)).product();
        if counts.iter().sum::<u32>() == 4 { ways / choose(11, 4) } else { 0.0 }
    };
    assert!(fits(&counts, &(0..256).map(law).collect::<Vec<_>>()));
}
