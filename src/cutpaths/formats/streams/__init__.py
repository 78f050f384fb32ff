"""Bytes in and out, whatever they mean: opening, compression, tables, whole-or-nothing output."""
