use super::*;
use crate::distribution::epsilon::Epsilon;
use crate::kernel::Kernel;
use crate::number::probability::Probability;

impl Barriers<'_> {
    /// Draws a V, and tells which of `states` it holds back.
    pub(in crate::distribution::chain) fn hold(&mut self, states: [i64; 3], up: bool) -> [bool; 3] {
        let before = [0, 1, 2, 2].map(|i| self.chain.window.height(states[i]));
        let after = self.lower(before.map(|k| k - 7), 7 + i32::from(up), up);
        std::array::from_fn(|i| after[i] + 7 + i32::from(up) == before[i])
    }
}

#[test]
fn the_reference_kernel_leaves_every_barrier_open_and_the_others_none() {
    let chain = Chain::new(1000u16.into(), Probability::double(0.3), Epsilon::default()).unwrap();
    for kernel in Kernel::supported() {
        let mut stream = Stream::scripted(kernel, &[]);
        let mut barriers = Barriers::new(&chain, &mut stream);
        let settled = barriers.ahead(128).iter().filter(|both| both[0].min(both[1]) >= 0).count();
        assert_eq!(settled, if kernel.name() == "reference" { 0 } else { 512 });
    }
}
