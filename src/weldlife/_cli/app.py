"""The `weldlife` command."""

import atexit
import gc
import io
import pkgutil
import sys
import warnings
from importlib import import_module
from typing import Annotated

import typer

from weldlife._base.errors import WeldlifeError
from weldlife._base.interrupt import remembering_ctrl_c, stop_if_interrupted
from weldlife._cli import commands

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

    Start with `weldlife demo`, then `weldlife init`. Exit status: 0 all passed, 1 a check failed, 2 bad input.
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
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A legacy code page has no Greek letters, which must not end the run.
            stream.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings(), remembering_ctrl_c():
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
    except WeldlifeError as error:
        typer.echo(f"error: {error}", err=True)
        sys.exit(BAD_INPUT)
    except Exception:
        import traceback

        # Python's own status would be 1, which here means that a weld failed.
        traceback.print_exc()
        typer.echo("error: this is a fault in weldlife or in a plugin; please report it.", err=True)
        sys.exit(INTERNAL_ERROR)
