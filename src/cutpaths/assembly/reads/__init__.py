"""Reads on a graph: trimming, keeping, and threading them through it."""
