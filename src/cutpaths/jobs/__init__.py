"""Whole jobs, from file names to a result."""
