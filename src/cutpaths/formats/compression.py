"""Compressed streams: recognised by content when read, chosen by suffix when written."""

from __future__ import annotations

import sys
from importlib import import_module
from types import ModuleType
from typing import IO

_MAGIC = {
    b"\x1f\x8b": ".gz",
    b"BZh": ".bz2",
    b"\xfd7zXZ\x00": ".xz",
    b"\x28\xb5\x2f\xfd": ".zst",
    b"\x50\x2a\x4d\x18": ".zst",  # the skippable frame with which pzstd begins
    b"\x04\x22\x4d\x18": ".lz4",
}
_MODULES = {
    ".gz": "isal.igzip",
    ".bz2": "bz2",
    ".xz": "lzma",
    ".zst": "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd",
    ".lz4": "lz4.frame",
}
SUFFIXES = tuple(_MODULES)
MAGIC_BYTES = max(map(len, _MAGIC))


def decompressing(stream: IO[bytes], start: bytes) -> IO[bytes] | None:
    """The plain content of a stream that begins with `start`; None if it is not compressed."""
    for magic, suffix in _MAGIC.items():
        if start.startswith(magic):
            return _library(suffix).open(stream, "rb")
    return None


def compressing(stream: IO[bytes], name: str) -> IO[bytes] | None:
    """A stream that compresses into `stream` as the file `name` asks; None if it does not."""
    if name.lower().endswith(".gz"):
        # No time or name in the header, so that each run writes the same bytes.
        return _library(".gz").GzipFile("", "wb", 2, stream, mtime=0)
    for suffix in SUFFIXES:
        if name.lower().endswith(suffix):
            return _library(suffix).open(stream, "wb")
    return None


def _library(suffix: str) -> ModuleType:
    try:
        return import_module(_MODULES[suffix])
    except ImportError:
        if suffix != ".gz":
            raise
        return import_module("gzip")
