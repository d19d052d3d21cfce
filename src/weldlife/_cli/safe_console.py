"""The console for output in colour. Any other would have its colour codes spelt out by the streams."""

import sys
from collections.abc import Iterator
from typing import Any

from rich.console import Console, ConsoleOptions, RenderableType
from rich.segment import Segment
from rich.text import Text

from weldlife._cli.streams import harmless, unfiltered


class SafeConsole(Console):
    def __init__(self, *, stderr: bool = False, **options: Any) -> None:
        super().__init__(file=unfiltered(sys.stderr if stderr else sys.stdout), stderr=stderr, **options)

    def render_str(self, text: str, **options: Any) -> Text:
        # Before it is measured, so that the columns of a table stay in line.
        return super().render_str(harmless(text), **options)

    def render(self, renderable: RenderableType, options: ConsoleOptions | None = None) -> Iterator[Segment]:
        for segment in super().render(renderable, options):
            is_safe = segment.control or segment.text.isprintable()
            yield segment if is_safe else segment._replace(text=harmless(segment.text))
