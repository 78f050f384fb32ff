"""The compacted, two-stranded de Bruijn graph of sequences."""
