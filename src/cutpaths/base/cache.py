"""Keeps compiled kernels between runs. Whatever happens to it, the worst result is compiling.

Numba's own cache watches only a kernel's own file, trusts what it reads, and numbers
entries in an index that two runs can cross. Here an entry is named by what was compiled,
and is used only if a digest ties its bytes to the sources that the kernel can see.
"""

from __future__ import annotations

import os
import pickle
import re
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from hashlib import sha256
from typing import Any, NamedTuple

import numba
from llvmlite import binding
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps
from numba.misc.appdirs import user_cache_dir

_PACKAGE = __name__.partition(".")[0]
_ROOT = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
_IMPORT = re.compile(rf"\n(?:from ({_PACKAGE}\S*) import (\([^)]*|.*)|import ({_PACKAGE}\S*))")
_SETTINGS = ("BOUNDSCHECK", "OPT", "DEBUGINFO_DEFAULT", "LOOP_VECTORIZE", "SLP_VECTORIZE")
_STARTED = time.time()


class KernelCache:
    """One kernel's entries, behind the methods that Numba's dispatcher calls.

    An entry is two files with Numba's suffixes: the code in ``.nbc``, its digest in ``.nbi``.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = f"{function.__module__}.{function.__name__}"
        self._stamp = _stamp(function.__module__) if function.__closure__ is None else None

    @property
    def cache_path(self) -> str | None:
        """Where entries are written."""
        return writable_folder()

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The compiled kernel for some argument types, or None."""
        entry = self._entry(signature, context)
        for folder in _folders() if self._stamp else ():
            with suppress(Exception):  # absent, unreadable, or not to be loaded on this machine
                code, digest = (_read(os.path.join(folder, entry + s)) for s in (".nbc", ".nbi"))
                if digest == self._digest(entry, code):
                    # Loading Numba's library takes a sixth of a short run, and only its
                    # allocator, which kernels seldom name, is needed to run code.
                    if b"NRT_" in code:
                        context.refresh()
                    return _rebuilt(context, *pickle.loads(code))
            if folder == writable_folder():
                break
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Keep a compiled kernel, if there is room."""
        folder = writable_folder()
        if folder and self._stamp and not compiled.library.has_dynamic_globals:
            entry = self._entry(signature, compiled.target_context)
            code = dumps((_symbols_of(compiled), *compiled._reduce()))  # noqa: SLF001
            with suppress(OSError):
                _replace(os.path.join(folder, entry + ".nbc"), code)
                _replace(os.path.join(folder, entry + ".nbi"), self._digest(entry, code))

    def flush(self) -> None:
        """Use no entry from now on."""
        self._stamp = None

    def _entry(self, signature: Any, context: Any) -> str:
        arguments = [_described(kind) for kind in getattr(signature, "args", signature)]
        machine = (sys.implementation.cache_tag, context.codegen().magic_tuple())
        settings = [str(getattr(numba.config, name, None)) for name in _SETTINGS]
        return (
            f"{self._name}-{sha256(repr((arguments, machine, settings)).encode()).hexdigest()[:16]}"
        )

    def _digest(self, entry: str, code: bytes) -> bytes:
        return sha256(f"{entry} {self._stamp} {numba.__version__}".encode() + code).digest()


def _symbols_of(compiled: Any) -> list[str]:
    """The names that a compiled kernel defines."""
    module = compiled.library._get_module_for_linking()  # noqa: SLF001
    values = (*module.functions, *module.global_variables)
    return [value.name for value in values if not value.is_declaration]


def _rebuilt(context: Any, symbols: list[str], library: Any, *rest: Any) -> Any:
    """A kernel from its entry, which has its machine code and its bitcode.

    Numba would parse the bitcode just to list its `symbols`, which is half of the time of loading.
    Here it is parsed only if a kernel that is being compiled calls this one.
    """
    name, kind, (code, bitcode) = library
    context.codegen()._engine._defined_symbols.update(symbols)  # noqa: SLF001
    library = name, kind, (code, _empty_bitcode())
    compiled = CompileResult._rebuild(context, library, *rest)  # noqa: SLF001
    compiled.library._get_module_for_linking = partial(binding.parse_bitcode, bitcode)  # noqa: SLF001
    return compiled


@cache
def _empty_bitcode() -> bytes:
    return bytes(binding.parse_assembly("").as_bitcode())


@cache
def writable_folder() -> str | None:
    """The first place for the cache that takes a file, if any does."""
    for folder in _folders():
        with suppress(OSError):
            os.makedirs(folder, exist_ok=True)
            with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
                probe.write(b"?")
            return folder
    return None


@cache
def _folders() -> list[str]:
    """The user's choice, the package's folder, the user's cache. Read-only ones are still read."""
    own = f"{_PACKAGE}_{sha256(os.fsencode(_ROOT)).hexdigest()[:16]}"
    chosen = [os.path.join(numba.config.CACHE_DIR, own)] if numba.config.CACHE_DIR else []
    home = os.path.join(user_cache_dir("numba", appauthor=False), own)
    return [*chosen, os.path.join(_ROOT, "__pycache__"), home]


def _described(kind: Any) -> Any:
    """A type, with the names of a tuple's fields, since code reaches them by position."""
    if isinstance(kind, numba.types.BaseNamedTuple):
        members = [_described(member) for member in kind]
        return kind.instance_class.__module__, kind.instance_class.__name__, kind.fields, members
    if isinstance(kind, numba.types.BaseTuple):
        return [_described(member) for member in kind]
    return str(kind)


class _File(NamedTuple):
    spec: object  # reloading a module gives it a new one
    digest: str | None  # None if the file may not be what was imported
    imports: list[str]


_files: dict[str, _File] = {}


def _stamp(module: str) -> str | None:
    """A digest of a module and of all that it imports from the package at its top level."""
    digests: dict[str, str | None] = {}
    waiting = [module]
    while waiting:
        if (name := waiting.pop()) not in digests:
            file = _file(name)
            digests[name] = file.digest
            waiting += file.imports
    if None in digests.values():
        return None
    return sha256(repr(sorted(digests.items())).encode()).hexdigest()


def _file(module: str) -> _File:
    spec = getattr(sys.modules.get(module), "__spec__", None)
    if module not in _files or _files[module].spec is not spec:
        _files[module] = _File(spec, None, [])
        with suppress(OSError, AttributeError, TypeError):  # there is no source file
            path = spec.origin  # type: ignore[union-attr]
            source = _read(path)
            if not _STARTED < os.stat(path).st_mtime <= time.time():
                imports = _imports(source.decode(errors="replace"))
                _files[module] = _File(spec, sha256(source).hexdigest(), imports)
    return _files[module]


def _imports(source: str) -> list[str]:
    names = []
    for parent, members, whole in _IMPORT.findall("\n" + source):
        names += [whole or parent, *(f"{parent}.{word}" for word in re.findall(r"\w+", members))]
    return [name for name in names if name in sys.modules]


def _read(path: str) -> bytes:
    with open(path, "rb", buffering=0) as stream:
        return stream.read()


def _replace(path: str, content: bytes) -> None:
    """Other runs see the old file or the new one, never a part."""
    unfinished = f"{path}.{os.urandom(6).hex()}"
    try:
        with open(unfinished, "wb") as stream:
            stream.write(content)
        os.replace(unfinished, path)
    finally:
        with suppress(FileNotFoundError):
            os.remove(unfinished)
