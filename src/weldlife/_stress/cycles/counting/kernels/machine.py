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

from weldlife._stress.cycles.counting.layout import LANES, TILE_STEPS

Pointer: TypeAlias = Any
"""Indexed like a flat array, without numba's test for a negative index."""

HAS_WIDE_REGISTERS = "+avx512f" in cpu_target.target_context.codegen().magic_tuple()[2].split(",")
"""Of the processor that numba compiles for, which the user can set. It changes the speed only, never a result."""

_Function = TypeVar("_Function", bound=Callable[..., Any])
DOUBLE = ir.DoubleType()
_VECTOR = ir.VectorType(DOUBLE, LANES)
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
"""Kernels make no arrays, so they need not count references to them, which costs time in every call."""
_SOURCES = sorted(Path(__file__).parents[1].rglob("*.py"))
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
    options = {"nogil": True, **_OPTIONS}
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # No folder at all can be written.
        _notice.is_cached = False
        return cast(_Function, numba.njit(**options)(function))


def part(function: _Function, **options: Any) -> _Function:
    """Compile a function that only kernels call."""
    return cast(_Function, register_jitable(**_OPTIONS, **options)(function))


def inlined_part(function: _Function) -> _Function:
    """A `part` so short that to call it would cost much of its time."""
    return part(function, forceinline=True)


def summing_part(function: _Function) -> _Function:
    """A `part` whose sums may be regrouped, so that they can be vectorised."""
    return part(function, fastmath={"reassoc"})


def operation(definition: Callable[..., Any]) -> Callable[..., Any]:
    return cast(Callable[..., Any], intrinsic(definition))


class _LanesType(types.Type):  # type: ignore[misc]
    """LANES floats, held in registers."""


class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


register_model(_LanesType)(_LanesModel)
_LANES = _LanesType("Lanes")


def vector_at(builder: Any, pointer: Any, index: Any, length: int) -> Any:
    return builder.bitcast(builder.gep(pointer, [index]), ir.VectorType(DOUBLE, length).as_pointer())


@operation
def address(_: Any, array: Any, index: Any) -> Any:
    """A Pointer to an element of a C-contiguous array, by its flat index."""

    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        return builder.gep(context.make_array(array)(context, builder, arguments[0]).data, [arguments[1]])

    return types.CPointer(array.dtype)(array, types.int64), generate


@operation
def onward(_: Any, pointer: Any, index: Any) -> Any:
    """A Pointer to pointer[index]."""
    return pointer(pointer, types.int64), lambda _, builder, __, given: builder.gep(given[0], [given[1]])


@operation
def load(_: Any, pointer: Any, index: Any) -> Any:
    """The vector pointer[index : index + LANES]."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return builder.load(vector_at(builder, arguments[0], arguments[1], LANES), align=8)

    return _LANES(pointer, types.int64), generate


@operation
def store(_: Any, pointer: Any, index: Any, vector: Any) -> Any:
    """pointer[index : index + LANES] = vector."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> None:
        builder.store(arguments[2], vector_at(builder, arguments[0], arguments[1], LANES), align=8)

    return types.void(pointer, types.int64, vector), generate


def _prefetch(builder: Any, pointer: Any) -> None:
    """A hint that this will be read soon. It need not exist."""
    bytes_at, option = ir.IntType(8).as_pointer(), ir.IntType(32)
    kind = ir.FunctionType(ir.VoidType(), [bytes_at, option, option, option])
    to_read, into_nearest_cache, as_data = option(0), option(3), option(1)
    hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0i8")
    builder.call(hint, [builder.bitcast(pointer, bytes_at), to_read, into_nearest_cache, as_data])


def weighted_sums(steps: int) -> Callable[..., Any]:
    """The operation sums[step, lane] = Σ weights[channel, lane] * samples[step, channel], for so many steps.

    Every sum is the same chain of multiply-adds, however many steps are taken at once.
    """

    @operation
    def define(_: Any, weights: Any, samples: Any, channels: Any, sums: Any) -> Any:
        return types.void(weights, samples, types.int64, sums), generate

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> None:
        weights, samples, channels, sums = arguments
        integer, zeros = channels.type, ir.Constant(_VECTOR, None)
        all_from_first = ir.Constant(ir.VectorType(ir.IntType(32), LANES), None)
        multiply_add = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(_VECTOR, [_VECTOR] * 3), f"llvm.fmuladd.v{LANES}f64"
        )
        totals = [cgutils.alloca_once_value(builder, zeros) for _ in range(steps)]
        rows = [builder.gep(samples, [builder.mul(channels, integer(step))]) for step in range(steps)]
        ahead = builder.mul(channels, integer(TILE_STEPS // steps))
        with cgutils.for_range(builder, channels) as loop:
            weight = builder.load(
                vector_at(builder, weights, builder.mul(loop.index, integer(LANES)), LANES), align=8
            )
            _prefetch(
                builder, builder.gep(samples, [builder.mul(builder.add(loop.index, ahead), integer(steps))])
            )
            for row, total in zip(rows, totals, strict=True):
                first = builder.insert_element(
                    zeros, builder.load(builder.gep(row, [loop.index])), integer(0)
                )
                factors = builder.shuffle_vector(first, first, all_from_first)
                builder.store(builder.call(multiply_add, [weight, factors, builder.load(total)]), total)
        for step, total in enumerate(totals):
            builder.store(
                builder.load(total), vector_at(builder, sums, integer(step * LANES), LANES), align=8
            )

    return define


@operation
def where_greater(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """Lane by lane, `then` if left > right else `otherwise`."""

    def generate(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *arguments[:2]), *arguments[2:])

    return _LANES(left, right, then, otherwise), generate
