"""What a processor does to a word, or to 64 bytes, in a step or two, for kernels to call.

Each is plain LLVM, so it compiles on any little-endian processor. The Python
function says what it computes, and is what runs when compiling is turned off.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic

from cutpaths.base.arrays import Bytes

F = TypeVar("F", bound=Callable[..., Any])

LANES, SHORT_LANES = 64, 32
"""How many bytes `bytes_between` looks at, and how many `unequal_pairs` does."""

_BYTE, _WORD = ir.IntType(8), ir.IntType(64)
_VECTOR = ir.VectorType(_BYTE, LANES)


def _compiled_as(typer: Callable[..., Any]) -> Callable[[F], F]:
    return lambda plain: plain if numba.config.DISABLE_JIT else intrinsic(typer)


def _trailing_zeros(_context: Any, word: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(0))

    return numba.int64(numba.uint64), generate


@_compiled_as(_trailing_zeros)
def trailing_zeros(word: np.uint64) -> int:
    """The place of the lowest bit that is set, or 64."""
    return (int(word) & -int(word) or 1 << 64).bit_length() - 1


def _reversed_pairs(_context: Any, word: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        word = builder.bswap(arguments[0])
        for shift, mask in ((4, 0x0F0F0F0F0F0F0F0F), (2, 0x3333333333333333)):
            lower = builder.and_(builder.lshr(word, _WORD(shift)), _WORD(mask))
            word = builder.or_(lower, builder.shl(builder.and_(word, _WORD(mask)), _WORD(shift)))
        return word

    return numba.uint64(numba.uint64), generate


@_compiled_as(_reversed_pairs)
def reversed_pairs(word: np.uint64) -> np.uint64:
    """The 32 pairs of bits of a word, in reverse order."""
    return np.uint64(sum((int(word) >> shift & 3) << 62 - shift for shift in range(0, 64, 2)))


def _bytes_between(_context: Any, data: Any, place: Any, least: Any, most: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def in_every_lane(byte: Any) -> Any:
            lane = ir.IntType(32)
            first = builder.insert_element(_VECTOR(None), byte, lane(0))
            return builder.shuffle_vector(first, first, ir.VectorType(lane, LANES)(None))

        array, place, least, most = arguments
        start = context.make_array(signature.args[0])(context, builder, array).data
        address = builder.bitcast(builder.gep(start, [place]), _VECTOR.as_pointer())
        above = builder.sub(builder.load(address, align=1), in_every_lane(least))
        inside = builder.icmp_unsigned("<=", above, in_every_lane(builder.sub(most, least)))
        return builder.bitcast(inside, _WORD)

    return numba.uint64(data, numba.int64, numba.uint8, numba.uint8), generate


@_compiled_as(_bytes_between)
def bytes_between(data: Bytes, place: int, least: int, most: int) -> np.uint64:
    """Bit i says whether ``least <= data[place + i] <= most``. All `LANES` bytes must exist."""
    inside = (least <= int(data[place + lane]) <= most for lane in range(LANES))
    return np.uint64(sum(bit << lane for lane, bit in enumerate(inside)))


def _unequal_pairs(_context: Any, one: Any, at: Any, other: Any, place: Any, flip: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector, lane = ir.VectorType(_BYTE, SHORT_LANES), ir.IntType(32)

        def load(which: int, shift: Any) -> Any:
            start = arguments[which]
            if isinstance(signature.args[which], numba.types.Array):
                start = context.make_array(signature.args[which])(context, builder, start).data
            address = builder.gep(start, [builder.add(arguments[which + 1], shift)])
            return builder.load(builder.bitcast(address, vector.as_pointer()), align=1)

        is_turned = builder.icmp_unsigned("!=", arguments[4], _WORD(0))
        found = load(2, builder.select(is_turned, _WORD(1 - SHORT_LANES), _WORD(0)))
        order = ir.VectorType(lane, SHORT_LANES)([*reversed(range(SHORT_LANES))])
        turned = builder.xor(builder.shuffle_vector(found, found, order), vector([2] * SHORT_LANES))
        pairs = builder.and_(builder.select(is_turned, turned, found), vector([3] * SHORT_LANES))
        unequal = builder.icmp_unsigned("!=", load(0, _WORD(0)), pairs)
        return builder.zext(builder.bitcast(unequal, ir.IntType(SHORT_LANES)), _WORD)

    return numba.uint64(one, numba.int64, other, numba.int64, numba.int64), generate


@_compiled_as(_unequal_pairs)
def unequal_pairs(one: Bytes, at: int, other: Bytes, place: int, flip: int) -> np.uint64:
    """Bit i says whether ``one[at + i]`` is not the two lowest bits of ``other[place + i]``.

    With `flip`, `other` is read backward and the higher of its two bits is inverted.
    Lanes past the end of an array from `with_margins` mean nothing. In any other, all must exist.
    """
    lanes, way = np.arange(SHORT_LANES), -1 if flip else 1
    pairs = other.take(place + way * lanes, mode="clip") & 3 ^ 2 * bool(flip)
    unequal = np.flatnonzero(one.take(at + lanes, mode="clip") != pairs)
    return np.uint64(sum(1 << lane for lane in unequal.tolist()))


def with_margins(size: int) -> Bytes:
    """Bytes to fill, with `SHORT_LANES` more to each side, which `unequal_pairs` may load."""
    return np.empty(size + 2 * SHORT_LANES, np.uint8)[SHORT_LANES:-SHORT_LANES]
