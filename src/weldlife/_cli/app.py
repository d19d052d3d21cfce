"""The `weldlife` command."""

import atexit
import gc
import pkgutil
import sys
import warnings
from importlib import import_module
from typing import Annotated

import typer

from weldlife._base.errors import WeldlifeError
from weldlife._base.interrupt import remembering_ctrl_c, stop_if_interrupted
from weldlife._base.shortage import MEMORY_CURE, lacks_memory, lacks_space
from weldlife._cli import commands
from weldlife._cli.streams import guarded_streams

BAD_INPUT = 2
INTERNAL_ERROR = 70
INTERRUPTED = 130


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        typer.echo(f"weldlife {version('weldlife')}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    """Fatigue assessment of welded steel joints under many standards at once.

    Start with `weldlife demo`, then `weldlife init`. Exit status: 0 all passed, 1 failed or incomplete, 2 bad input.
    """


def build_app() -> typer.Typer:
    # Plain help: rich's rendering would double the time that it takes.
    app = typer.Typer(
        callback=_options,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    for module in pkgutil.iter_modules(commands.__path__):
        import_module(f"{commands.__name__}.{module.name}").register(app)
    return app


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    typer.echo(f"warning: {message}", err=True)


def main(arguments: list[str] | None = None) -> None:
    if arguments is None:
        # A process of our own: searching the imported modules for garbage would cost a tenth of a short run.
        gc.set_threshold(300_000)
        atexit.register(gc.freeze)
    try:
        with guarded_streams(), warnings.catch_warnings(), remembering_ctrl_c():
            warnings.showwarning = _show_warning
            _run(arguments)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)


def _run(arguments: list[str] | None) -> None:
    try:
        try:
            build_app()(arguments, prog_name="weldlife")
        finally:
            # A library may have turned it into another error.
            stop_if_interrupted()
            sys.stdout.flush()
    except WeldlifeError as error:
        typer.echo(f"error: {error}", err=True)
        sys.exit(BAD_INPUT)
    except (SystemExit, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in a Rust library is no Exception.
        sys.exit(_report(error))


def _report(error: BaseException) -> int:
    """Returns the exit status. Python's own would be 1, which here means that a weld failed."""
    if lacks_memory(error):
        typer.echo(f"error: there is not enough memory. {MEMORY_CURE}", err=True)
        return BAD_INPUT
    if lacks_space(error):
        typer.echo(f"error: a disk is full ({error}). Free some space.", err=True)
        return BAD_INPUT
    import traceback

    traceback.print_exception(error)
    typer.echo("error: this is a fault in weldlife or in a plugin; please report it.", err=True)
    return INTERNAL_ERROR
