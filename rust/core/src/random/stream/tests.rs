use std::collections::HashSet;

use super::*;
use crate::testing::{CLOSENESS, address, around, exact, fastest, fits, stream, tally};

impl Stream {
    /// A stream whose first variates start with these words. Whatever follows is pseudorandom.
    pub(crate) fn scripted(kernel: Kernel, variates: &[&[u64]]) -> Self {
        let mut stream = Self::new(address(kernel, 0), Purpose::Gaps);
        stream.refill(BATCH);
        for (slot, variate) in stream.buffer.0.as_flattened_mut().iter_mut().zip(variates) {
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

#[test]
fn how_words_are_taken_does_not_change_them() {
    let (mut single, mut batched) = (stream(1), stream(1));
    for most in [1, 200, 7, 512, 129, 512, 512, 3] {
        let words = batched.peek(most).to_vec();
        assert!(
            (1..=most).contains(&words.len()) && words.iter().all(|&word| word == single.word())
        );
        batched.skip(words.len());
        assert_eq!(batched.position(), single.position());
    }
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
