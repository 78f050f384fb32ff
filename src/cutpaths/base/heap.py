"""What the command asks of the C library's allocator. A program that imports us keeps its own."""

from __future__ import annotations

import ctypes
import sys
from contextlib import suppress

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8  # as glibc numbers them
_REUSED_BYTES = 16 << 20  # a few batches; larger blocks would leave holes in the heap


def reuse_freed_memory() -> None:
    """Let freed memory serve the next batch and every thread. Call it before a thread starts.

    Otherwise glibc gives a batch's pages back only to ask for them again, and keeps tens of free
    megabytes for each thread. Ours allocate under the interpreter's lock, so one heap is enough.
    """
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):  # another C library
            set_option = ctypes.CDLL(None).mallopt
            set_option(_M_ARENA_MAX, 1)
            set_option(_M_MMAP_THRESHOLD, _REUSED_BYTES)
            set_option(_M_TRIM_THRESHOLD, 2 * _REUSED_BYTES)
