"""Assembly graphs: strands, overlaps, and the sequences that walks spell."""
