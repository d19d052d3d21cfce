"""Finding plugins. A broken one costs a warning that names it, not the run."""

import threading
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.metadata import entry_points
from typing import Any, Literal, TypeAlias

import pluggy

from weldlife._base.errors import PluginError, WeldlifeWarning

API_VERSION = 1

hookimpl = pluggy.HookimplMarker("weldlife")
_hookspec = pluggy.HookspecMarker("weldlife")

Kind: TypeAlias = Literal[
    "standards", "catalogues", "fe_readers", "recording_readers", "stress_sources", "load_sources"
]


class _Hooks:
    """Each hook returns a list of objects that have an `id`."""

    @_hookspec
    def weldlife_standards(self) -> Any:
        """`Standard` instances."""

    @_hookspec
    def weldlife_catalogues(self) -> Any:
        """`CatalogueFolder` instances."""

    @_hookspec
    def weldlife_fe_readers(self) -> Any:
        """`FEReader` instances."""

    @_hookspec
    def weldlife_recording_readers(self) -> Any:
        """`RecordingReader` instances."""

    @_hookspec
    def weldlife_stress_sources(self) -> Any:
        """`StressSource` instances."""

    @_hookspec
    def weldlife_load_sources(self) -> Any:
        """`LoadSource` instances."""


class Registry:
    """The installed plugins, loaded on first use."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._manager: pluggy.PluginManager | None = None
        self._offered: dict[Kind, dict[str, Any]] = {}
        self.problems: list[str] = []

    def offered(self, kind: Kind) -> dict[str, Any]:
        """All that the plugins offer of one kind, sorted by id."""
        with self._lock:
            if kind not in self._offered:
                self._offered[kind] = self._collect(kind)
            return dict(self._offered[kind])

    def add(self, plugin: object, name: str) -> None:
        with self._lock:
            _register(self._loaded(), plugin, name)
            self._offered.clear()

    def remove(self, plugin: object) -> None:
        with self._lock:
            name = self._loaded().get_name(plugin)
            self._loaded().unregister(plugin)
            self.problems = [problem for problem in self.problems if f"plugin {name} " not in problem]
            self._offered.clear()

    def _loaded(self) -> pluggy.PluginManager:
        if self._manager is None:
            self._manager = pluggy.PluginManager("weldlife")
            self._manager.add_hookspecs(_Hooks)
            # Bundled plugins come first, so that a stranger's can never take the place of one.
            found = entry_points(group="weldlife")
            # A distribution parses its whole description whenever it is asked for its name.
            is_other = {dist: getattr(dist, "name", "") != "weldlife" for dist in {e.dist for e in found}}
            for entry in sorted(found, key=lambda e: (is_other[e.dist], e.name)):
                name = f"{entry.name} ({entry.value})"
                try:
                    _register(self._manager, entry.load(), name)
                except (Exception, SystemExit) as error:
                    self._report(f"plugin {name} is left out: {type(error).__name__}: {error}")
        return self._manager

    def _collect(self, kind: Kind) -> dict[str, Any]:
        items: dict[str, Any] = {}
        owners: dict[str, str] = {}
        for hook in getattr(self._loaded().hook, f"weldlife_{kind}").get_hookimpls():
            for item_id, item in self._call(hook):
                if item_id in items:
                    self._report(
                        f"plugin {hook.plugin_name} repeats the id '{item_id}' among the {kind} of plugin "
                        f"{owners[item_id]}, and that part of it is left out. Give it an id of its own."
                    )
                else:
                    items[item_id], owners[item_id] = item, hook.plugin_name
        return dict(sorted(items.items()))

    def _call(self, hook: Any) -> Iterable[tuple[str, Any]]:
        try:
            return [(str(item.id), item) for item in hook.function()]
        except Exception as error:
            self._report(
                f"plugin {hook.plugin_name} failed in {hook.function.__name__}, which is left out: "
                f"{type(error).__name__}: {error}"
            )
            return []

    def _report(self, problem: str) -> None:
        if problem not in self.problems:
            self.problems.append(problem)
            warnings.warn(problem, WeldlifeWarning, stacklevel=2)


def _register(manager: pluggy.PluginManager, plugin: object, name: str) -> None:
    version = getattr(plugin, "WELDLIFE_API", None)
    if version != API_VERSION:
        raise PluginError(
            f"its plugin API version, WELDLIFE_API, is {version!r}, and this weldlife has version {API_VERSION}"
        )
    try:
        manager.register(plugin, name)
        manager.check_pending()
    except pluggy.PluginValidationError as error:
        manager.unregister(name=name)
        raise PluginError(str(error)) from error


registry = Registry()


@contextmanager
def using_plugin(plugin: object) -> Iterator[None]:
    """Use a plugin that has no entry point, such as a module of the host program, within a `with` block."""
    registry.add(plugin, f"{getattr(plugin, '__name__', type(plugin).__name__)} at {id(plugin):#x}")
    try:
        yield
    finally:
        registry.remove(plugin)
