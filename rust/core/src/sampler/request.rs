//! A sampler's settings, before they are validated.

use std::ops::Deref;
use std::sync::Arc;

use crate::block::Rule;
use crate::distribution::epsilon::Epsilon;
use crate::kernel::Kernel;
use crate::model::Model;

/// How cells are picked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// By the gaps between them. The law is the model's, with no error at all.
    #[default]
    Exact,
    /// By a count from Blanca and Mihail's Metropolis chain, and a combination. The law of the
    /// whole result is within this total variation distance of the model's.
    Chain(Epsilon),
}

#[derive(Clone)]
pub(super) enum Handle<'a> {
    Borrowed(&'a dyn Model),
    Shared(Arc<dyn Model>),
}

impl<'a> Deref for Handle<'a> {
    type Target = dyn Model + 'a;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Borrowed(model) => *model,
            Self::Shared(model) => &**model,
        }
    }
}

#[derive(Clone)]
pub(super) struct Request<'a> {
    pub(super) model: Handle<'a>,
    pub(super) seed: u128,
    pub(super) method: Method,
    /// The most threads, or 0 for all CPUs.
    pub(super) threads: usize,
    pub(super) shard: (u64, u64),
    pub(super) kernel: Option<Kernel>,
}

impl<'a> Request<'a> {
    pub(super) fn new(model: Handle<'a>, seed: u128) -> Self {
        Self { model, seed, method: Method::Exact, threads: 0, shard: (0, 1), kernel: None }
    }

    /// Whether the two requests can share a plan: they differ at most in seed and threads.
    pub(super) fn has_the_plan_of(&self, other: &Self) -> bool {
        std::ptr::eq(&*self.model, &*other.model)
            && (self.method, self.shard, self.kernel) == (other.method, other.shard, other.kernel)
    }

    /// The error budget of the whole draw, or `None` if it is exact. The chain draws only counts,
    /// so a model with a fixed number of edges is exact under either method.
    pub(super) fn distance(&self) -> Option<Epsilon> {
        let Method::Chain(epsilon) = self.method else { return None };
        let model = &self.model;
        let fixed = model.block_count() > 0 && matches!(model.block(0).rule, Rule::Exactly(_));
        (!fixed).then_some(epsilon)
    }
}
