use super::*;
use crate::distribution::epsilon::Epsilon;
use crate::kernel::Kernel;
use crate::number::probability::Probability;

#[test]
fn the_reference_kernel_leaves_every_barrier_open_and_the_others_none() {
    let chain = Chain::new(1000u16.into(), Probability::double(0.3), Epsilon::default()).unwrap();
    for kernel in Kernel::supported() {
        let mut stream = Stream::scripted(kernel, &[]);
        let mut barriers = Barriers::new(&chain, &mut stream);
        barriers.filter();
        let open = barriers.barriers.as_flattened().iter().filter(|&&barrier| barrier < 0).count();
        assert_eq!(open, if kernel.name() == "reference" { 2 * AHEAD } else { 0 });
    }
}
