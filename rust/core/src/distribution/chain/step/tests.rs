use super::*;
use crate::distribution::epsilon::Epsilon;
use crate::kernel::Kernel;
use crate::number::probability::Probability;
use crate::random::Stream;
use crate::testing::{address, stream};

impl Chain<'_> {
    /// Draws a V, and tells which of `states` it holds back.
    pub(in crate::distribution::chain) fn hold(
        &self,
        states: States,
        up: bool,
        b: usize,
        bits: &mut Bits,
    ) -> [bool; 3] {
        bits.reader.marks[0] = Mark::new(7 + i32::from(up), up);
        let after = self.step_all(states.map(|k| k - 7), 1, b, bits);
        bits.uniforms.skip(1);
        std::array::from_fn(|i| after[i] + 7 + i64::from(up) == states[i])
    }
}

#[test]
fn the_filter_settles_ordinary_barriers() {
    let chain = Chain::new(1000u16.into(), Probability::double(0.3), Epsilon::default()).unwrap();
    let (filter, mut stream) = (Filter::new(&chain, 0), stream(1));
    assert!((0..1000).all(|i| filter.settle(Mark::new(0, i % 2 == 0), stream.word()).is_some()));
}

/// At V = 0 both thresholds are c = 500, a whole number, so the barrier is open.
#[test]
fn an_open_barrier_among_settled_ones_changes_none_of_them() {
    let chain = Chain::new(999u16.into(), Probability::double(0.5), Epsilon::default()).unwrap();
    assert_eq!(Filter::new(&chain, 4).settle(Mark::new(0, true), 0), None);
    let lowered = |kernel| {
        let uniforms = Stream::scripted(kernel, &[&[1 << 62], &[3 << 60], &[0], &[1 << 50]]);
        let bits = &mut Bits { uniforms, ..Bits::new(address(kernel, 0)) };
        for (way, mark) in (-20..20).zip(&mut bits.reader.marks) {
            *mark = Mark::new(way, way % 3 == 0);
        }
        chain.step_all([490, 510, 530], 40, 4, bits)
    };
    let all: Vec<_> = Kernel::supported().map(lowered).collect();
    assert!(all.iter().all(|states| *states == all[0] && *states != [490, 510, 530]), "{all:?}");
}
