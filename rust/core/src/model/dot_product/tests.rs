use super::*;

impl DotProduct {
    /// The model under norms and under layers, whichever it would choose, with any sketch.
    pub(crate) fn under_each_envelope(
        vectors: Sides<Matrix>,
        scale: &str,
        loops: bool,
    ) -> [Self; 2] {
        let model = Self::new(vectors, scale, loops).unwrap();
        [Envelope::of_norms, Envelope::of_layers].map(|envelope| {
            let envelope = envelope(&model.vectors, model.scale.rounded, loops).unwrap();
            envelope.add_sketch(&model.vectors, model.scale.rounded, 1).unwrap();
            Self { envelope, ..model.clone() }
        })
    }

    /// What the sketch makes of some `cells`, if it serves their block.
    pub(crate) fn sketched(
        &self,
        kernel: Kernel,
        block: usize,
        cells: Cells,
    ) -> Option<Vec<Estimate>> {
        let crate::block::Rule::Each { envelope, .. } = self.block(block).rule else { return None };
        let (sketch, blocks) = self.sketch_under(envelope.p)?;
        let (mut places, mut values) = (vec![[0; 2]; cells.len()], vec![0.0; cells.len()]);
        blocks.places(block).place(kernel, 0, cells, &mut places);
        sketch.estimate(kernel, &places, &mut values);
        let error = sketch.error(envelope.p);
        Some(values.into_iter().map(|value| Estimate { value, error }).collect())
    }
}

/// Under the tightest envelope, for coordinates just below a step, from large to left out.
#[test]
fn the_sketch_keeps_its_bound_for_a_vector_of_any_size() {
    use crate::number::pow2;
    let x = 1.0 + pow2(-7) - pow2(-20);
    for small in (0..70).map(|j| x * pow2(-j)) {
        let vectors = Sides::Undirected([[small], [x]].into());
        let sketch = sketch::Sketch::new(&vectors, [&[0, 1]; 2], Scaled::ONE, 1).unwrap().unwrap();
        let (mut value, error) = ([0.0], sketch.error(small * x));
        sketch.estimate(Kernel::fastest(), &[[0, 1]], &mut value);
        crate::testing::assert_within(Estimate { value: value[0], error }, &ratio(small * x));
    }
}
