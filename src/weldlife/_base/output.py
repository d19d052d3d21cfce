"""Outputs are written whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from os import PathLike
from pathlib import Path

from weldlife._base.errors import InputError
from weldlife._base.interrupt import stop_if_interrupted
from weldlife._base.shortage import lacks_space


def check_writable(path: str | PathLike[str]) -> Path:
    """Refuse a path that cannot take a file, before a long run is spent on it."""
    target = Path(path)
    if target.is_dir():
        raise InputError("this is a folder", file=target, cure="Give the name of a file.")
    if not target.parent.is_dir():
        raise InputError("its folder does not exist", file=target, cure="Create it, or choose another.")
    return target


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"cannot be made: {error.strerror}", file=folder, cure="Choose another folder."
        ) from None


def cure_for(error: OSError) -> str:
    if lacks_space(error):
        return "The disk is full: free some space, or choose another place."
    return "Close it if it is open elsewhere, or choose another place."


@contextmanager
def whole_file(path: str | PathLike[str]) -> Iterator[Path]:
    """Give a temporary path to write to, which replaces `path` only if the block ends well."""
    target = check_writable(path)
    draft = target.with_name(f".{target.stem}.{os.urandom(4).hex()}{target.suffix}")
    try:
        yield draft
        stop_if_interrupted()
        draft.replace(target)
    except OSError as error:
        raise InputError(
            f"cannot be written: {error.strerror or error}",
            file=target,
            cure=cure_for(error),
        ) from error
    finally:
        # Where the draft could not even be made, removing it may fail for the same reason.
        with suppress(OSError):
            draft.unlink()
