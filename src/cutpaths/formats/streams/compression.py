"""Compressed streams: recognised by content when read, chosen by suffix when written."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import IO, Any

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
_DECOMPRESSORS = {".bz2": "BZ2Decompressor", ".xz": "LZMADecompressor"}
SUFFIXES = tuple(_MODULES)
MAGIC_BYTES = max(map(len, _MAGIC))


def decompressed(stream: IO[bytes], start: bytes, size: int) -> Iterator[bytes] | None:
    """The content of a stream that begins with `start`, in blocks; None if it is not compressed."""
    for magic, suffix in _MAGIC.items():
        if start.startswith(magic):
            library = _library(suffix)
            if suffix in _DECOMPRESSORS:
                return _all_streams(stream, getattr(library, _DECOMPRESSORS[suffix]), size)
            return iter(partial(library.open(stream, "rb").read, size), b"")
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


def _all_streams(stream: IO[bytes], begin: Callable[[], Any], size: int) -> Iterator[bytes]:
    """Python's own xz and bzip2 files stop without a word at padding or a damaged later stream."""
    decompressor, block = begin(), b""
    while True:
        data = b""
        if decompressor.eof:
            data = decompressor.unused_data.lstrip(b"\0")
            while not data and (more := stream.read(size)):
                data = more.lstrip(b"\0")
            if not data:
                yield block
                return
            decompressor = begin()
        elif decompressor.needs_input and not (data := stream.read(size)):
            raise EOFError("it ends before its end marker")
        block += decompressor.decompress(data, size)
        if len(block) >= size:
            yield block
            block = b""
