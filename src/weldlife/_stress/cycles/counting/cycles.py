"""Rainflow counting of one signal, whole or in pieces."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from weldlife._base.errors import InputError
from weldlife._stress.cycles.counting.layout import SLACK, Floats, as_input

# Blocks lie at fixed places in the signal, so not even the order of the cycles depends on how it was cut.
_BLOCK = 1 << 15


@dataclass(frozen=True, eq=False)
class Cycles:
    """Counted cycles, exact and unbinned, in the unit of the signal and in no particular order."""

    ranges: NDArray[np.float64]
    """From valley to peak: twice the amplitude."""
    means: NDArray[np.float64]
    """Midway between valley and peak."""
    counts: NDArray[np.float64]
    """1 for a full cycle, 0.5 for a half cycle."""

    def __len__(self) -> int:
        return len(self.ranges)


def count_cycles(
    signal: ArrayLike, residue: Literal["half", "repeat"] = "half", gaps: Literal["error", "bridge"] = "error"
) -> Cycles:
    """Count the rainflow cycles of a signal, as ASTM E1049 does.

    `residue` says what becomes of the ranges that never close. "half" counts each as half a cycle, which
    suits a record that happens once. "repeat" closes them as if the record were followed by itself.

    A gap (NaN, or a masked value) is an error, unless `gaps` is "bridge": that joins its neighbours.

    >>> cycles = count_cycles([0, 100, 40, 60, -100, 0])
    >>> cycles.ranges.tolist(), cycles.counts.tolist()
    ([20.0, 100.0, 200.0, 100.0], [1.0, 0.5, 0.5, 0.5])
    """
    return CycleCounter(residue, gaps)._count(signal, last=True)


class CycleCounter:
    """Counts a signal that comes in pieces, such as a record larger than memory.

    `feed` and `finish` each hand out cycles, and the counter forgets them. Together they are exactly what
    `count_cycles` gives for the whole signal, however it was cut.

    >>> counter = CycleCounter()
    >>> parts = [counter.feed([0, 100, 50]), counter.feed([50, -100, 0]), counter.finish()]
    >>> sum(float(part.counts @ part.ranges**3) for part in parts)
    5000000.0
    """

    def __init__(
        self, residue: Literal["half", "repeat"] = "half", gaps: Literal["error", "bridge"] = "error"
    ) -> None:
        if gaps not in ("error", "bridge"):
            raise InputError(
                f"{gaps!r} is not a way to treat gaps", place="gaps", cure='Use "error" or "bridge".'
            )
        self._repeat = is_repeated(residue)
        self._bridge = gaps == "bridge"
        self._position = 0
        self._waiting = np.empty(0)
        self._stack = np.empty(0)
        self._depth = 0
        self._finished = False

    def feed(self, piece: ArrayLike) -> Cycles:
        """Take the next piece. Returns cycles that have closed; the latest may wait for a later call."""
        return self._count(piece, last=False)

    def finish(self) -> Cycles:
        """End the signal. Returns all cycles not yet handed out, those of the residue among them."""
        return self._count((), last=True)

    def _count(self, piece: ArrayLike, last: bool) -> Cycles:
        from weldlife._stress.cycles.counting.kernels.rainflow import count_block, count_residue

        if self._finished:
            raise InputError("This counter has finished", cure="Make a new CycleCounter for another signal.")
        blocks = self._blocks(self._checked(piece), last)
        # Room for nothing but half cycles. The pages that stay unused are never touched, and cost no memory.
        room = sum(len(block) + 2 for block in blocks) + self._depth + 1
        ranges, means = np.empty(room), np.empty(room)
        scratch = np.empty((3, min(room, _BLOCK + 2) + SLACK))
        closed = 0
        for block in blocks:
            if len(self._stack) < self._depth + len(block):
                self._stack = np.concatenate(
                    [self._stack[: self._depth], np.empty(self._depth + 2 * len(block))]
                )
            self._depth, found = count_block(
                as_input(block), scratch, self._stack, self._depth, ranges[closed:], means[closed:]
            )
            closed += found
        total = closed
        if last:
            spare = np.empty(self._depth + 1)
            total += count_residue(
                self._stack, self._depth, self._repeat, spare, ranges[closed:], means[closed:]
            )
            self._finished = True
        ranges.resize(total, refcheck=False)
        means.resize(total, refcheck=False)
        counts = np.ones(total)
        counts[closed:] = 1.0 if self._repeat else 0.5
        return Cycles(ranges, means, counts)

    def _blocks(self, values: Floats, last: bool) -> list[Floats]:
        """Cut the waiting and the new values into blocks; an incomplete one waits, unless it is the last."""
        missing = _BLOCK - len(self._waiting)
        blocks = [np.concatenate([self._waiting, values[:missing]])]
        blocks += [values[start : start + _BLOCK] for start in range(missing, len(values), _BLOCK)]
        self._waiting = blocks.pop().copy() if len(blocks[-1]) < _BLOCK and not last else np.empty(0)
        return [block for block in blocks if len(block)]

    def _checked(self, piece: ArrayLike) -> Floats:
        values = _as_signal(piece)
        given = len(values)
        finite = np.isfinite(values)
        if not finite.all():
            refused = np.isinf(values) if self._bridge else ~finite
            if refused.any():
                index = int(refused.argmax())
                raise _not_finite(values[index], self._position + index)
            values = values[finite]
        self._position += given
        return values


def is_repeated(residue: str) -> bool:
    """Whether a residue convention closes the residue by repeating the signal."""
    if residue not in ("half", "repeat"):
        raise InputError(
            f"{residue!r} is not a residue convention", place="residue", cure='Use "half" or "repeat".'
        )
    return residue == "repeat"


def _as_signal(signal: ArrayLike) -> Floats:
    cure = "Give one sequence of real numbers, such as one column of a table."
    try:
        given = np.asanyarray(list(signal) if isinstance(signal, Iterator) else signal)
        if given.dtype.kind not in "biufO":
            raise InputError(f"The signal holds {given.dtype.name} values, not real numbers", cure=cure)
        values: Floats = np.asarray(np.ma.filled(given.astype(np.float64, copy=False), np.nan))
    except InputError:
        raise
    except (TypeError, ValueError) as error:
        raise InputError(f"The signal is not a sequence of numbers ({error})", cure=cure) from None
    if values.ndim > 1 and values.size not in values.shape:
        raise InputError(f"The signal has shape {values.shape}, which is more than one channel", cure=cure)
    return values.reshape(-1)


def _not_finite(value: float, index: int) -> InputError:
    place = f"index {index}"
    if np.isnan(value):
        cure = 'Fill the gap, or pass gaps="bridge" to join the values on either side of it.'
        return InputError("The signal has a gap (NaN)", place=place, cure=cure)
    return InputError(f"The signal is {value}", place=place, cure="Correct or remove that value.")
