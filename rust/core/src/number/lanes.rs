//! Sums in four lanes, so that their loops vectorise.
//!
//! The order of the additions shapes the dot product's blocks, so it is part of the stream version.

/// Σ `term`(a_k, b_k).
#[inline(always)]
pub(crate) fn sum(a: &[f64], b: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let add = |sums: [f64; 4], (a, b): (&[f64; 4], &[f64; 4])| {
        std::array::from_fn(|i| sums[i] + term(a[i], b[i]))
    };
    let [w, x, y, z] = a.iter().zip(b).fold([0.0; 4], add);
    a_rest.iter().zip(b_rest).fold((w + y) + (x + z), |sum, (&a, &b)| sum + term(a, b))
}

#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    sum(a, b, |a, b| a * b)
}
