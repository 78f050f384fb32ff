"""What users hold: a graph, a set of walks, one walk."""
