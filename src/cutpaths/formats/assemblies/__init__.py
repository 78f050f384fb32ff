"""Files of assembly graphs, paths, contigs and audits."""
