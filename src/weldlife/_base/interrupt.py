"""Ctrl-C that is not lost. Python drops an exception that strikes in a finaliser or in a callback from C."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_presses: list[int] = []


def _note_and_raise(number: int, _: object) -> None:
    _presses.append(number)
    raise KeyboardInterrupt


@contextmanager
def remembering_ctrl_c() -> Iterator[None]:
    """For the command line. A host program's own handler is left alone."""
    ours = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not ours or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, _note_and_raise)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        _presses.clear()


def stop_if_interrupted() -> None:
    if _presses:
        raise KeyboardInterrupt
