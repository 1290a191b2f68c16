//! A sampled graph as a `petgraph::Graph`.

use petgraph::EdgeType;
use petgraph::graph::{Edge, Graph, IndexType, Node, NodeIndex};

use super::Sampler;
use crate::cast::index;
use crate::error::{Error, Result};
use crate::sink::{EdgeWeight, Vertex};
use crate::system::{interrupt, memory};

/// The nodes or edges added between two checks for an interrupt.
const BATCH: usize = 1 << 16;

impl Sampler<'_> {
    /// The graph with all its vertices. Node u is vertex u, and edge i is edge i of
    /// [`collect`](Self::collect). It needs the `petgraph` feature.
    ///
    /// `Ty` must be the model's direction. `W` is `()`, or a type for its edge weights.
    ///
    /// ```
    /// use exactgraph::{Gnm, Pairs, Sampler};
    /// use petgraph::graph::UnGraph;
    ///
    /// let model = Gnm::new(100, 30, Pairs::UNDIRECTED)?;
    /// let graph: UnGraph<(), ()> = Sampler::new(&model, 1).to_petgraph()?;
    /// assert_eq!((graph.node_count(), graph.edge_count()), (100, 30));
    /// # Ok::<(), exactgraph::Error>(())
    /// ```
    pub fn to_petgraph<W: EdgeWeight, Ty: EdgeType, Ix: IndexType>(
        &self,
    ) -> Result<Graph<(), W, Ty, Ix>> {
        let (n, directed) = (self.0.model.n(), self.0.model.pairs().directed);
        if Ty::is_directed() != directed {
            let name = |directed| if directed { "Directed" } else { "Undirected" };
            let requirement = format!("be {}, like the model", name(directed));
            return Err(Error::invalid("Ty", requirement, name(!directed)));
        }
        check_counts::<Ix>(n, "vertices")?;
        if u32::try_from(n).is_ok() {
            self.fill::<u32, _, _, _>()
        } else {
            self.fill::<u64, _, _, _>()
        }
    }

    fn fill<V: Vertex, W: EdgeWeight, Ty: EdgeType, Ix: IndexType>(
        &self,
    ) -> Result<Graph<(), W, Ty, Ix>> {
        let (edges, weights) = self.collect_weighted::<V, W>()?;
        let (n, m) = (self.0.model.n(), edges.len());
        check_counts::<Ix>(m as u64, "edges")?;
        memory::check_memory(
            format_args!("a petgraph graph of {n} vertices and {m} edges"),
            n as f64 * size_of::<Node<(), Ix>>() as f64
                + m as f64 * size_of::<Edge<W, Ix>>() as f64,
        )?;
        let mut graph = Graph::with_capacity(index(n), m);
        for start in (0..index(n)).step_by(BATCH) {
            interrupt::check()?;
            for _ in start..index(n).min(start + BATCH) {
                graph.add_node(());
            }
        }
        for (edges, weights) in edges.chunks(BATCH).zip(weights.chunks(BATCH)) {
            interrupt::check()?;
            for (edge, &weight) in edges.iter().zip(weights) {
                let [u, v] = edge.map(|vertex| NodeIndex::new(index(vertex.get())));
                graph.add_edge(u, v, weight);
            }
        }
        Ok(graph)
    }
}

/// petgraph keeps the greatest index to mean "none".
fn check_counts<Ix: IndexType>(count: u64, what: &str) -> Result<()> {
    if count <= <Ix as IndexType>::max().index() as u64 {
        return Ok(());
    }
    Err(Error::invalid("Ix", format!("count {count} {what}"), std::any::type_name::<Ix>()))
}
