//! What is computed about a model without sampling it: what it expects, and the parameters that
//! make it expect given degrees.

pub(super) mod degrees;
pub(super) mod expectation;
pub(super) mod fit;
pub(super) mod probabilities;
pub(super) mod sums;
