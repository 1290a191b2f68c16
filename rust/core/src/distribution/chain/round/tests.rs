use super::*;

/// Word i lacks only bit i of each half, so the marks show which words were read.
#[test]
fn a_step_is_marked_by_every_word_after_the_first() {
    for b in 0..24 {
        let words: Vec<_> = (0..=b).map(|i| [!(1 << i); 2]).collect();
        let (stride, marked) = (Stride::new(&words), u64::MAX << b << 1 | 1);
        assert_eq!((stride.ups, stride.downs, stride.marked), (words[0], [0; 2], [marked; 2]));
    }
}
