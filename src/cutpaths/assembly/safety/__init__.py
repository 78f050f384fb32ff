"""What an assembly graph alone proves: contigs, their figures, and audits of paths."""
