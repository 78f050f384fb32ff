"""The two-stranded graph: strands, links and overlaps."""
