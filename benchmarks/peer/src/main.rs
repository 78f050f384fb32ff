//! Times the omnitigs crate on an arc list: `peer safe|multi-safe FILE`.
//! Prints the seconds spent computing, then each walk as a line of arc numbers.

use omnitigs::omnitigs::Omnitigs;
use omnitigs::traitgraph::implementation::petgraph_impl::PetGraph;
use omnitigs::traitgraph::index::GraphIndex;
use omnitigs::traitgraph::interface::MutableGraphContainer;
use std::time::Instant;

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let ends: Vec<usize> = std::fs::read_to_string(&arguments[2])
        .expect("a readable arc list")
        .split_whitespace()
        .map(|word| word.parse().expect("a node number"))
        .collect();
    let mut graph = PetGraph::new();
    let count = ends.iter().max().map_or(0, |last| last + 1);
    let nodes: Vec<_> = (0..count).map(|_| graph.add_node(())).collect();
    for arc in ends.chunks(2) {
        graph.add_edge(nodes[arc[0]], nodes[arc[1]], ());
    }

    let started = Instant::now();
    let walks = match arguments[1].as_str() {
        "safe" => Omnitigs::compute(&graph),
        _ => Omnitigs::compute_multi_safe(&graph),
    };
    println!("{}", started.elapsed().as_secs_f64());
    for walk in walks {
        let arcs: Vec<String> = walk.into_iter().map(|arc| arc.as_usize().to_string()).collect();
        println!("{}", arcs.join(" "));
    }
}
