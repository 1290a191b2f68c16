use super::*;

impl DotProduct {
    /// The model under norms and under layers, whichever it would choose.
    pub(crate) fn under_each_envelope(
        vectors: Sides<Matrix>,
        scale: &str,
        loops: bool,
    ) -> [Self; 2] {
        let model = Self::new(vectors, scale, loops).unwrap();
        [Envelope::of_norms, Envelope::of_layers].map(|envelope| Self {
            envelope: envelope(&model.vectors, model.scale.rounded, loops).unwrap(),
            ..model.clone()
        })
    }
}
