"""Comparisons that give a word of bits, and copies that follow one. Neither branches on the data."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from weldlife._stress.cycles.counting.kernels.machine import (
    DOUBLE,
    HAS_WIDE_REGISTERS,
    Pointer,
    inlined_part,
    onward,
    operation,
    vector_at,
)
from weldlife._stress.cycles.counting.layout import LANES, WORD

_INTEGER = ir.IntType(WORD)
_REGISTER = 8
"""Floats in a wide register."""


@operation
def greater_bits(_: Any, pointer: Any, left: Any, right: Any) -> Any:
    """A word whose bit i says whether pointer[left + i] > pointer[right + i]."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        sides = [builder.load(vector_at(builder, arguments[0], at, WORD), align=8) for at in arguments[1:]]
        return builder.bitcast(builder.fcmp_ordered(">", *sides), _INTEGER)

    return types.int64(pointer, types.int64, types.int64), generate


@operation
def note_rises(_: Any, tile: Any, words: Any) -> Any:
    """Set each bit i of words[lane] to whether tile[i + 1, lane] > tile[i, lane]."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> None:
        def values_at(step: int) -> Any:
            return builder.load(vector_at(builder, arguments[0], _INTEGER(step * LANES), LANES), align=8)

        integers = ir.VectorType(_INTEGER, LANES)
        found, earlier = ir.Constant(integers, None), values_at(0)
        for step in range(WORD):
            later = values_at(step + 1)
            with_bit = builder.or_(found, ir.Constant(integers, [1 << step] * LANES))
            found, earlier = builder.select(builder.fcmp_ordered(">", later, earlier), with_bit, found), later
        builder.store(found, builder.bitcast(arguments[1], integers.as_pointer()), align=8)

    return types.void(tile, words), generate


@operation
def _pack(_: Any, source: Any, word: Any, into: Any) -> Any:
    """`copy_where` by an instruction that only wide registers have."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> None:
        if not HAS_WIDE_REGISTERS:  # Then it is never called, but numba still compiles it.
            return
        source, word, into = arguments
        register, bits = ir.VectorType(DOUBLE, _REGISTER), ir.VectorType(ir.IntType(1), _REGISTER)
        name = f"llvm.x86.avx512.mask.compress.v{_REGISTER}f64"
        compress = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(register, [register, register, bits]), name
        )
        for first in range(0, WORD, _REGISTER):
            values = builder.load(vector_at(builder, source, _INTEGER(first), _REGISTER), align=8)
            which = builder.bitcast(
                builder.trunc(builder.lshr(word, _INTEGER(first)), ir.IntType(_REGISTER)), bits
            )
            before = builder.ctpop(builder.and_(word, _INTEGER((1 << first) - 1)))
            packed = builder.call(compress, [values, values, which])
            builder.store(packed, vector_at(builder, into, before, _REGISTER), align=8)

    return types.void(source, types.int64, into), generate


@operation
def _lowest_bit(_: Any, word: Any) -> Any:
    """The position of the lowest set bit of a word; WORD if it has none."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(0))

    return types.int64(types.int64), generate


@operation
def _without_lowest_bit(_: Any, word: Any) -> Any:
    """numba's own subtraction is undefined where it overflows, as it does at the highest bit."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return builder.and_(arguments[0], builder.sub(arguments[0], _INTEGER(1)))

    return types.int64(types.int64), generate


@operation
def _bit_count(_: Any, word: Any) -> Any:
    """How many bits of a word are set."""
    return types.int64(types.int64), lambda _, builder, __, arguments: builder.ctpop(arguments[0])


@inlined_part
def copy_where(source: Pointer, stride: int, word: int, into: Pointer) -> int:
    """Copy source[i * stride] for each set bit i, and give their number. Some more places are scribbled on.

    source[WORD * stride] must exist too.
    """
    if HAS_WIDE_REGISTERS and stride == 1:
        _pack(source, word, into)
        return int(_bit_count(word))
    left = word
    # Copying too many costs less than a loop whose end the processor cannot foresee.
    while True:
        for index in range(_REGISTER):
            into[index] = source[_lowest_bit(left) * stride]
            left = _without_lowest_bit(left)
        if not left:
            return int(_bit_count(word))
        into = onward(into, _REGISTER)


@inlined_part
def copy_pairs_where(source: Pointer, word: int, into: Pointer) -> int:
    """As `copy_where`, for the pairs that start at the set bits, which must be even."""
    if HAS_WIDE_REGISTERS:
        return copy_where(source, 1, word | word << 1, into)
    left = word
    while left:
        for index in range(0, _REGISTER, 2):
            pair = onward(source, _lowest_bit(left))
            into[index], into[index + 1] = pair[0], pair[1]
            left = _without_lowest_bit(left)
        into = onward(into, _REGISTER)
    return int(2 * _bit_count(word))


@inlined_part
def first_bits(number: int) -> int:
    """A word with so many bits set, from the lowest."""
    return -1 if number >= WORD else ~(-1 << max(number, 0))
