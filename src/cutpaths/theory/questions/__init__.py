"""The public graph functions."""
