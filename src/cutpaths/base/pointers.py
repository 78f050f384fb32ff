"""Arrays as bare pointers, for the kernels whose time is all in indexing.

Numba passes an array as seven words and tests each index for a negative sign. Without
both, a kernel compiles in about half the time and runs faster.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import numba
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

T = TypeVar("T")


def _bare_type(kind: Any) -> Any:
    if isinstance(kind, types.BaseTuple):
        members = [_bare_type(member) for member in kind]
        return types.BaseTuple.from_types(members, getattr(kind, "instance_class", None))
    if not isinstance(kind, types.Array) or numba.config.BOUNDSCHECK:
        return kind
    if kind.ndim != 1 or kind.layout != "C":
        raise numba.TypingError("only a contiguous array of one dimension can be bare")
    return types.CPointer(types.uint8 if kind.dtype == types.boolean else kind.dtype)


def _bare_value(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if isinstance(kind, types.BaseTuple):
        members = [
            _bare_value(context, builder, member, builder.extract_value(value, place))
            for place, member in enumerate(kind)
        ]
        return context.make_tuple(builder, _bare_type(kind), members)
    if _bare_type(kind) == kind:
        return value
    return context.data_model_manager[kind].get(builder, value, "data")


def _bare(_context: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _bare_value(context, builder, signature.args[0], arguments[0])

    return _bare_type(value)(value), generate


def _fetch(_context: Any, pointer: Any, _index: Any) -> Any:
    def generate(_context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        if isinstance(signature.args[0], types.CPointer):
            byte_pointer, flag = ir.IntType(8).as_pointer(), ir.IntType(32)
            address = builder.bitcast(builder.gep(arguments[0], [arguments[1]]), byte_pointer)
            form = ir.FunctionType(ir.VoidType(), [byte_pointer, flag, flag, flag])
            hint = builder.module.declare_intrinsic("llvm.prefetch", [byte_pointer], form)
            builder.call(hint, [address, flag(0), flag(3), flag(1)])  # read, keep near, data

    return types.void(pointer, types.intp), generate


def bare(value: T) -> T:
    """In a kernel, an array or a tuple with its arrays as pointers to their first entries.

    They can be indexed from 0 and nothing else, and flags read as 0 or 1. With
    ``NUMBA_BOUNDSCHECK=1`` they stay arrays, so that every index is still checked.
    """
    return value


fetch: Callable[[Any, Any], None] = lambda _pointer, _index: None  # noqa: E731
"""`prefetch` for a bare array. Any index is harmless."""

if not numba.config.DISABLE_JIT:
    bare, fetch = intrinsic(_bare), intrinsic(_fetch)
