use super::*;
use crate::{BlockModel, Gnp, Matrix, Pairs};

const GRAIN: Grain = Grain { tiles: 64, work: 100..=1000 };

fn skewed() -> BlockModel {
    let sizes: Vec<u64> = (0..40).map(|i| if i % 13 == 5 { 700 } else { i % 7 }).collect();
    BlockModel::new(&sizes, Matrix::new(40, 40, &[0.1; 1600]).unwrap(), Pairs::DIRECTED).unwrap()
}

#[test]
fn tiles_hold_every_cell_once_and_bounded_work() {
    let model = skewed();
    let (layout, mut covered) =
        (Layout::new(&model, &GRAIN).unwrap(), vec![0; model.block_count()]);
    for number in layout.tiles() {
        let Tile { blocks, cut } = layout.tile(number);
        let mut expected = 0.0;
        for index in blocks {
            let cells = cut.map_or(0..model.block(index).cells, |(tiling, first)| {
                tiling.cells(number - first..number - first + 1)
            });
            assert_eq!(cells.start, covered[index]);
            covered[index] = cells.end;
            expected += 0.1 * (cells.end - cells.start) as f64;
        }
        assert!((floor_u128(expected)..=1001).contains(&layout.work(number..number + 1)));
    }
    assert!((0..model.block_count()).all(|index| covered[index] == model.block(index).cells));
}

#[test]
fn shards_follow_each_other_with_equal_work_at_any_size() {
    let huge = Gnp::new(u64::MAX >> 1, 0.5, Pairs::DIRECTED).unwrap();
    for layout in [Layout::new(&skewed(), &GRAIN).unwrap(), Layout::new(&huge, &GRAIN).unwrap()] {
        for count in [1, 7, 1000] {
            let shards: Vec<_> = (0..count).map(|index| layout.shard(index, count)).collect();
            assert!(shards.windows(2).all(|pair| pair[0].end == pair[1].start));
            assert_eq!(shards[0].start..shards[shards.len() - 1].end, layout.tiles());
            assert!(
                shards
                    .into_iter()
                    .all(|shard| layout.work(shard).abs_diff(layout.work / u128::from(count))
                        <= 1002)
            );
        }
        assert_eq!(layout.shard(u64::MAX - 1, u64::MAX).end, layout.tiles().end);
    }
}
