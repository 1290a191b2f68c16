use std::collections::HashSet;

use super::*;
use crate::testing::{CLOSENESS, address, around, exact, fastest, fits, stream, tally};

impl Stream {
    /// A stream whose first variates start with these words. Whatever follows is pseudorandom.
    pub(crate) fn scripted(kernel: Kernel, variates: &[&[u64]]) -> Self {
        let mut stream = Self::new(address(kernel, 0), Purpose::Gaps);
        stream.refill(BATCH);
        for (slot, variate) in stream.buffer.iter_mut().zip(variates) {
            *slot = variate[0];
        }
        stream.script = variates.iter().map(|variate| variate[1..].to_vec()).collect();
        stream
    }

    pub(super) fn scripted_rest(&self, draw: Draw) -> Vec<u64> {
        self.script.get(usize::try_from(draw.index).unwrap()).cloned().unwrap_or_default()
    }
}

#[test]
fn no_two_streams_or_continuations_share_words() {
    let bits = || (0..128).step_by(9).map(|bit| 1 << bit).chain([0, 3]);
    let addresses =
        bits().flat_map(|seed| bits().map(move |tile| Address { kernel: fastest(), seed, tile }));
    let mut seen = HashSet::new();
    for (address, purpose) in
        addresses.flat_map(|address| [(address, Purpose::Gaps), (address, Purpose::LowBits)])
    {
        let mut stream = Stream::new(address, purpose);
        for _ in 0..3 {
            let draw = stream.draw();
            let mut reveal_two_words =
                |low: dashu_ratio::RBig, _, bits| (bits > 128).then(|| low * (UBig::ONE << 128));
            let both =
                u128::try_from(stream.uniform(draw).settle(&mut reveal_two_words).floor()).unwrap();
            assert!(
                both >> 64 == draw.word.into()
                    && seen.insert(draw.word)
                    && seen.insert(low_u64(both))
            );
        }
    }
}

/// The sizes end inside the buffer, at its end and beyond it.
#[test]
fn every_way_of_taking_words_gives_the_keystream_in_order() {
    let mut batches = vec![[0; BATCH_WORDS]; 60];
    chacha::fill(fastest(), &stream(1).key, stream(1).nonce, 0, &mut batches);
    let (mut stream, keystream) = (stream(1), batches.as_flattened());
    let rest = |stream: &Stream| &keystream[index(stream.position())..];
    for most in [1, 200, 7, 512, 129, 512, 512, 3] {
        let (expected, first) = (rest(&stream), stream.position());
        let shown = stream.peek(most).len();
        assert!(shown == most && stream.peek(most) == &expected[..shown]);
        let Draw { word, index } = stream.draw_ahead(shown - 1);
        assert_eq!((word, index), (expected[shown - 1], first + shown as u64 - 1));
        stream.skip(shown);

        let ready = stream.ahead(most);
        assert!(ready.len() >= most && *ready == expected[shown..][..ready.len()]);
        let words: Vec<_> = (0..=most).map(|_| stream.word()).collect();
        assert_eq!(words, expected[shown..][..=most]);
    }
    stream.word();
    for _ in 0..900 {
        let (words, first) = (rest(&stream), stream.position());
        assert_eq!(stream.wide_word(), u128::from(words[1]) << 64 | u128::from(words[0]));
        assert_eq!(stream.position(), first + 2);
    }
}

#[test]
fn the_bound_itself_is_drawn_again() {
    let below =
        |bound: u128, words: &[&[u64]]| Stream::scripted(fastest(), words).below(&bound.into());
    assert_eq!(below(5, &[&[5], &[4]]), 4u8.into());
    assert_eq!(below(5 << 64, &[&[5], &[0], &[4], &[7]]), (4u128 << 64 | 7).into());
}

#[test]
fn integers_below_a_bound_are_uniform() {
    let mut stream = stream(2);
    for shift in [0, 62, 130] {
        let bound = UBig::from(5u8) << shift;
        let counts = tally(5, 5000, || usize::try_from(stream.below(&bound) >> shift).unwrap());
        assert!(fits(&counts, &[0.2; 5]));
    }
    assert_eq!(stream.below(&UBig::ONE), UBig::ZERO);
}

#[test]
fn a_uniform_is_compared_by_all_the_bits_it_takes() {
    for threshold in ["1/3", "1/2", "1e-30", "0.99999999999999999999999999"].map(exact) {
        for (script, below) in CLOSENESS.into_iter().flat_map(|bits| around(&threshold, bits)) {
            let mut stream = Stream::scripted(fastest(), &[&script]);
            let draw = stream.draw();
            assert_eq!(stream.uniform(draw).is_below(&threshold), below);
        }
    }
}
