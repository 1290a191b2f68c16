//! Random graphs that provably follow their model.
//!
//! Given ideal random bits, [`Method::Exact`] draws from the model's law with no error at all, and
//! [`Method::Chain`] within a stated total variation distance. Floating point never decides
//! anything that its proved error bound does not settle; big integers decide the rest.
//!
//! The chain is from Antonio Blanca and Milena Mihail, *Efficient Generation ε-close to G(n,p) and
//! Generalizations*, [arXiv:1204.5834](https://arxiv.org/abs/1204.5834).
//!
//! ```
//! use exactgraph::{Gnp, Pairs, Sampler};
//!
//! let model = Gnp::new(100_000, 2e-4, Pairs::UNDIRECTED)?;
//!
//! // Collect the edges …
//! let edges: Vec<[u32; 2]> = Sampler::new(&model, 1).collect()?;
//!
//! // … or stream them into a callback, in bounded memory.
//! let mut count = 0;
//! Sampler::new(&model, 1).for_each(|chunk: &[[u32; 2]]| {
//!     count += chunk.len();
//!     Ok::<(), exactgraph::Error>(())
//! })?;
//! assert_eq!(count, edges.len());
//! # Ok::<(), exactgraph::Error>(())
//! ```
//!
//! The models are [`Gnp`], [`Gnm`], [`ChungLu`], [`BipartiteChungLu`], [`DotProduct`],
//! [`Kronecker`] and [`BlockModel`]. A [`Sampler`] draws from any of them. [`binomial`] and
//! [`combination`] are the building blocks.
//!
//! [`Spatial`] and [`BipartiteSpatial`] join points by their distance, and [`geometric`], [`girg`]
//! and [`hyperbolic`] draw the points too.
//!
//! [`Inhomogeneous`] takes any matrix of probabilities, and [`Custom`] a [`PairModel`] of your own.
//!
//! A [`Writer`] puts a graph into a file of any [`Format`], and sorts within a [`Budget`].
//!
//! Three features are optional: `compression` adds gzip and Zstandard, `petgraph` adds
//! `Sampler::to_petgraph`, and `rand` adds `Sampler::from_rng` and the distribution `Binomial`.

// A module imports only from those before it in this order:
// cast, error, advice, system, number, kernel, random, distribution, block, model, sink, sampler,
// sorted, format, draws.
mod advice;
mod block;
mod cast;
mod distribution;
mod draws;
mod error;
mod format;
mod kernel;
mod model;
mod number;
mod random;
mod sampler;
mod sink;
mod sorted;
mod system;

#[cfg(test)]
mod testing;

pub use dashu_int::{IBig, UBig};

pub use advice::Advice;
pub use block::Pairs;
pub use distribution::edge_weight::EdgeWeightLaw;
pub use distribution::epsilon::Epsilon;
#[cfg(feature = "rand")]
pub use draws::rand::Binomial;
pub use draws::{big_combination, binomial, binomials, combination};
pub use error::{Error, Result};
#[cfg(feature = "compression")]
pub use format::Compression;
pub use format::{Format, Ids, Writer};
pub use kernel::Kernel;
pub use model::{
    BipartiteChungLu, BipartiteSpatial, BlockFit, BlockModel, BlockOptions, ChungLu, Custom, Decay,
    DegreeLaw, Degrees, Density, Direction, DotProduct, Geometry, Gnm, Gnp, Inhomogeneous,
    Kronecker, MAX_VERTICES, Matrix, Metric, Mixing, Model, PairModel, Shortfall, Shuffled, Sides,
    Spatial, SpatialOptions, Variant, VertexKind, WithEdgeWeights, check_model, geometric, girg,
    globe, graph500, hyperbolic,
};
pub use number::rational::{Exact, MAX_BITS, Rational};
pub use sampler::{Batch, Chunks, Method, Reusable, Sampler, WeightedChunks};
pub use sink::csr::{Adjacency, Csr};
pub use sink::degrees::degrees;
pub use sink::text::{format_edges, format_rows, format_weighted_edges};
pub use sink::{EdgeWeight, Edges, Vertex};
pub use sorted::{Budget, Columns, CsrChunks, Footprint, Part};
pub use system::floats::with_default_floats;
pub use system::interrupt::interruptible;
pub use system::memory::check_memory;

/// A seed gives the same graph in every release that has the same stream version.
pub const STREAM_VERSION: u32 = 1;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
