"""How kernels are compiled, and the few machine operations that numba has no words for.

Vectors are LLVM's own, which it splits to fit whatever registers the processor has.
"""

import hashlib
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils, event
from numba.core.registry import cpu_target
from numba.extending import intrinsic, models, register_jitable, register_model

from weldlife._stress.cycles.counting.layout import LANES, WORD

Pointer: TypeAlias = Any
"""Indexed like a flat array, without numba's test for a negative index."""

HAS_WIDE_REGISTERS = "+avx512f" in cpu_target.target_context.codegen().magic_tuple()[2].split(",")
"""Of the processor that numba compiles for, which the user can set. It changes the speed only, never a result."""

_Function = TypeVar("_Function", bound=Callable[..., Any])
_DOUBLE = ir.DoubleType()
_INTEGER = ir.IntType(WORD)
_REGISTER = 8
"""Floats in a wide register."""
_VECTOR = ir.VectorType(_DOUBLE, LANES)
_SOURCES = [*sorted(Path(__file__).parent.glob("*.py")), *Path(__file__).parents[1].glob("layout.py")]
_SOURCES_DIGEST = hashlib.sha256(b"".join(map(Path.read_bytes, _SOURCES))).hexdigest()[:12]


class _Notice(event.Listener):  # type: ignore[misc]
    """Says once why the run stands still. numba raises the event only for what it has not cached."""

    said = False
    is_cached = True

    def on_start(self, started: Any) -> None:
        if not self.said and started.data["dispatcher"].py_func.__qualname__.endswith(_SOURCES_DIGEST):
            self.said = True
            logging.getLogger("weldlife").warning(
                "Compiling the cycle counter for this processor, which takes some seconds. %s",
                "Later runs start at once."
                if self.is_cached
                else "To keep it for later runs, set NUMBA_CACHE_DIR to a folder that can be written.",
            )

    def on_end(self, ended: Any) -> None:
        pass


_notice = _Notice()
event.register("numba:compile", _notice)


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls: without the GIL, and cached beside it or in the user's cache."""
    # numba watches only the function's own file, but compiles in what that takes from the others.
    function.__qualname__ += f"_{_SOURCES_DIGEST}"
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # No folder at all can be written.
        _notice.is_cached = False
        return cast(_Function, numba.njit(**options)(function))


def part(function: _Function, **options: Any) -> _Function:
    """Compile a function that only kernels call."""
    return cast(_Function, register_jitable(error_model="numpy", no_cfunc_wrapper=True, **options)(function))


def inlined_part(function: _Function) -> _Function:
    """A `part` so short that to call it would cost much of its time."""
    return part(function, forceinline=True)


def summing_part(function: _Function) -> _Function:
    """A `part` whose sums may be regrouped, so that they can be vectorised."""
    return part(function, fastmath={"reassoc"})


def _operation(definition: Callable[..., Any]) -> Callable[..., Any]:
    return cast(Callable[..., Any], intrinsic(definition))


class _LanesType(types.Type):  # type: ignore[misc]
    """LANES floats, held in registers."""


class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


register_model(_LanesType)(_LanesModel)
_LANES = _LanesType("Lanes")


def _vector_at(builder: Any, pointer: Any, index: Any, length: int) -> Any:
    return builder.bitcast(builder.gep(pointer, [index]), ir.VectorType(_DOUBLE, length).as_pointer())


@_operation
def address(_: Any, array: Any, index: Any) -> Any:
    """A Pointer to an element of a C-contiguous array, by its flat index."""

    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        return builder.gep(context.make_array(array)(context, builder, arguments[0]).data, [arguments[1]])

    return types.CPointer(array.dtype)(array, types.int64), generate


@_operation
def onward(_: Any, pointer: Any, index: Any) -> Any:
    """A Pointer to pointer[index]."""
    return pointer(pointer, types.int64), lambda _, builder, __, given: builder.gep(given[0], [given[1]])


@_operation
def zeros(_: Any) -> Any:
    """A vector of zeros."""
    return _LANES(), lambda *_: ir.Constant(_VECTOR, None)


@_operation
def load(_: Any, pointer: Any, index: Any) -> Any:
    """The vector pointer[index : index + LANES]."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return builder.load(_vector_at(builder, arguments[0], arguments[1], LANES), align=8)

    return _LANES(pointer, types.int64), generate


@_operation
def store(_: Any, pointer: Any, index: Any, vector: Any) -> Any:
    """pointer[index : index + LANES] = vector."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> None:
        builder.store(arguments[2], _vector_at(builder, arguments[0], arguments[1], LANES), align=8)

    return types.void(pointer, types.int64, vector), generate


@_operation
def add_product(_: Any, total: Any, vector: Any, factor: Any) -> Any:
    """total + vector * factor, rounded alike in every lane."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        first_lane = builder.insert_element(ir.Constant(_VECTOR, None), arguments[2], ir.IntType(32)(0))
        all_from_first = ir.Constant(ir.VectorType(ir.IntType(32), LANES), None)
        factors = builder.shuffle_vector(first_lane, first_lane, all_from_first)
        multiply_add = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(_VECTOR, [_VECTOR] * 3), f"llvm.fmuladd.v{LANES}f64"
        )
        return builder.call(multiply_add, [arguments[1], factors, arguments[0]])

    return _LANES(total, vector, types.float64), generate


@_operation
def where_greater(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """Lane by lane, `then` if left > right else `otherwise`."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *arguments[:2]), *arguments[2:])

    return _LANES(left, right, then, otherwise), generate


@_operation
def greater_bits(_: Any, pointer: Any, left: Any, right: Any) -> Any:
    """A word whose bit i says whether pointer[left + i] > pointer[right + i]."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        sides = [builder.load(_vector_at(builder, arguments[0], at, WORD), align=8) for at in arguments[1:]]
        return builder.bitcast(builder.fcmp_ordered(">", *sides), _INTEGER)

    return types.int64(pointer, types.int64, types.int64), generate


@_operation
def note_rises(_: Any, tile: Any, words: Any) -> Any:
    """Set each bit i of words[lane] to whether tile[i + 1, lane] > tile[i, lane]."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> None:
        def values_at(step: int) -> Any:
            return builder.load(_vector_at(builder, arguments[0], _INTEGER(step * LANES), LANES), align=8)

        integers = ir.VectorType(_INTEGER, LANES)
        found, earlier = ir.Constant(integers, None), values_at(0)
        for step in range(WORD):
            later = values_at(step + 1)
            with_bit = builder.or_(found, ir.Constant(integers, [1 << step] * LANES))
            found, earlier = builder.select(builder.fcmp_ordered(">", later, earlier), with_bit, found), later
        builder.store(found, builder.bitcast(arguments[1], integers.as_pointer()), align=8)

    return types.void(tile, words), generate


@_operation
def _pack(_: Any, source: Any, word: Any, into: Any) -> Any:
    """`copy_where` by an instruction that only wide registers have."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> None:
        if not HAS_WIDE_REGISTERS:
            return
        source, word, into = arguments
        register, bits = ir.VectorType(_DOUBLE, _REGISTER), ir.VectorType(ir.IntType(1), _REGISTER)
        name = f"llvm.x86.avx512.mask.compress.v{_REGISTER}f64"
        compress = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(register, [register, register, bits]), name
        )
        for first in range(0, WORD, _REGISTER):
            values = builder.load(_vector_at(builder, source, _INTEGER(first), _REGISTER), align=8)
            which = builder.bitcast(
                builder.trunc(builder.lshr(word, _INTEGER(first)), ir.IntType(_REGISTER)), bits
            )
            before = builder.ctpop(builder.and_(word, _INTEGER((1 << first) - 1)))
            packed = builder.call(compress, [values, values, which])
            builder.store(packed, _vector_at(builder, into, before, _REGISTER), align=8)

    return types.void(source, types.int64, into), generate


@_operation
def lowest_bit(_: Any, word: Any) -> Any:
    """The position of the lowest set bit of a word; WORD if it has none."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(0))

    return types.int64(types.int64), generate


@_operation
def bit_count(_: Any, word: Any) -> Any:
    """How many bits of a word are set."""
    return types.int64(types.int64), lambda _, builder, __, arguments: builder.ctpop(arguments[0])


@inlined_part
def copy_where(source: Pointer, stride: int, word: int, into: Pointer) -> int:
    """Copy source[i * stride] for each set bit i, and give their number. Some more places are scribbled on.

    source[WORD * stride] must exist too.
    """
    if HAS_WIDE_REGISTERS and stride == 1:
        _pack(source, word, into)
        return int(bit_count(word))
    left = word
    # Copying too many costs less than a loop whose end the processor cannot foresee.
    while True:
        for index in range(_REGISTER):
            into[index] = source[lowest_bit(left) * stride]
            left &= left - 1
        if not left:
            return int(bit_count(word))
        into = onward(into, _REGISTER)
