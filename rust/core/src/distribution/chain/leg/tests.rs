use super::*;
use crate::kernel::Kernel;
use crate::testing::address;

/// It covers both ways of listing, each b that has a loop of its own, and short strides.
#[test]
fn a_leg_lists_the_steps_that_all_words_after_the_first_mark() {
    let mut reader = Reader::default();
    for (kernel, b) in Kernel::supported().flat_map(|kernel| (0..12).map(move |b| (kernel, b))) {
        for steps in [1, 64, 65, 127, 128, 129, 5000] {
            let mut walk = Stream::new(address(kernel, steps), crate::random::Purpose::Walk);
            let steps = i64::try_from(steps).unwrap();
            walk.peek(2000);
            let leg = reader.read(&mut walk, b, steps, -200..=60);
            let (mut marks, mut way) = (vec![], 0);
            for stride in 1..=leg.strides {
                let ups = walk.wide_word();
                let marked = (0..b).fold(u128::MAX, |all, _| all & walk.wide_word());
                for step in 0..steps.min(STRIDE) {
                    let (up, marked) = (ups >> step & 1 == 1, marked >> step & 1 == 1);
                    way += if up { 1 } else { i32::from(marked) - 1 };
                    marks.extend(marked.then_some(Mark::new(way, up)));
                }
                let sure = way <= 60 && way - i32::try_from(marks.len()).unwrap() >= -200;
                let goes_on = sure && marks.len() < ENOUGH && (stride as i64 + 1) * STRIDE <= steps;
                assert_eq!(stride < leg.strides, goes_on);
            }
            assert_eq!((leg.marks, leg.way), (marks.len(), way));
            marks.extend([Mark::NONE; GROUP]);
            assert_eq!(reader.marks[..marks.len()], marks);
        }
    }
}
