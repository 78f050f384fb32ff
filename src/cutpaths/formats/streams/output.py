"""Write files whole or not at all: under a temporary name, renamed once all are complete."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Iterable
from contextlib import nullcontext, suppress
from typing import TYPE_CHECKING, Any

from cutpaths.base.errors import InputError
from cutpaths.formats.streams.compression import compressing

if TYPE_CHECKING:
    from cutpaths.formats.streams.source import File

Chunks = Iterable[Any]
"""A file's content, as anything that a binary stream can write."""

_unfinished: set[str] = set()


def write_whole(*outputs: tuple[File, Chunks]) -> None:
    """Write each content to its file, compressed as the suffix asks. A failure changes no file."""
    staged: dict[str, str] = {}
    try:
        for file, chunks in sorted(outputs, key=lambda output: not _is_replaceable(output[0])):
            if not isinstance(file, str | os.PathLike) or file == "-":
                stream = sys.stdout.buffer if isinstance(file, str | os.PathLike) else file
                try:
                    stream.writelines(chunks)
                    stream.flush()
                except BrokenPipeError:  # the reader has seen enough; the files are complete
                    _publish(staged)
                    raise
                continue
            name = path = os.fspath(file)
            if _is_replaceable(name):
                target = os.path.realpath(name)
                path = os.path.join(
                    os.path.dirname(target), f".cutpaths-{os.urandom(6).hex()}.part"
                )
                staged[path] = target
                _unfinished.add(path)
            _write(path, name, chunks)
        _publish(staged)
    finally:
        remove_unfinished(staged)


def remove_unfinished(paths: Iterable[str] = _unfinished) -> None:
    """Remove temporary files; by default all, for a process that is about to be ended."""
    for path in list(paths):
        with suppress(OSError):
            os.remove(path)
        _unfinished.discard(path)


def require_writable(outputs: Iterable[str | None], inputs: Iterable[str | None]) -> None:
    """Refuse, before any work, outputs that cannot be written or that would destroy an input."""
    read = [_status(name) for name in inputs if name]
    seen = set()
    for name in filter(None, outputs):
        target = name if name == "-" else os.path.realpath(name)
        if target in seen and (name == "-" or _is_replaceable(name)):
            raise InputError(f"{name}: two outputs cannot go to one place")
        seen.add(target)
        if os.path.isdir(name) or name.endswith(os.sep):
            raise InputError(f"{name}: this is a folder, not a file")
        if not _is_replaceable(name):
            continue
        status = _status(name)
        if status and any(other and os.path.samestat(status, other) for other in read):
            raise InputError(f"{name}: this is an input, and will not be overwritten")
        if not os.access(os.path.dirname(target), os.W_OK):
            raise InputError(f"{name}: its folder does not exist or cannot be written")


def _publish(staged: dict[str, str]) -> None:
    for path, target in staged.items():
        with suppress(FileNotFoundError):
            os.chmod(path, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(path, target)


def _status(name: str) -> os.stat_result | None:
    try:
        return os.fstat(0) if name == "-" else os.stat(name)
    except OSError:
        return None


def _is_replaceable(file: File) -> bool:
    """Whether this is a regular file or a new one, and not a stream, device or pipe."""
    if not isinstance(file, str | os.PathLike) or file == "-":
        return False
    name = os.fspath(file)
    is_descriptor = name.startswith(("/dev/std", "/dev/fd/", "/proc/self/fd/"))
    return not is_descriptor and (os.path.isfile(name) or not os.path.exists(name))


def _write(path: str, name: str, chunks: Chunks) -> None:
    try:
        with open(path, "ab") as raw, compressing(raw, name) or nullcontext(raw) as stream:
            for chunk in chunks:
                stream.write(memoryview(chunk))
    except OSError as failure:
        failure.filename = name
        raise
