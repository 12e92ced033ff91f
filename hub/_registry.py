"""Discovery of plugins. One that is broken is reported, and leaves the others working."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from importlib import metadata
from typing import Any, NamedTuple, TypeVar

import pluggy

from hub import _hooks
from hub import _specs as specs
from hub._config import default_backend, load_config
from hub._options import CORE_OPTIONS, checked_value
from hub.source import HubError, InputError, Unavailable, did_you_mean

_OWN_PACKAGE = "hyperhub"
_RESERVED_OPTIONS = ("json", "html", "help", "out", "to", "files", "progress", "witness_format")

C = TypeVar("C", bound=specs.Component)


class Broken(NamedTuple):
    package: str
    message: str


class Registry:
    """Components by kind and name. Whoever registers a name first keeps it."""

    def __init__(self, config: Mapping[str, Any] | None = None) -> None:
        self.config = config or {}
        self.frontends: dict[str, specs.Frontend] = {}
        self.backends: dict[str, specs.Backend] = {}
        self.inclusion_solvers: dict[str, specs.InclusionSolver] = {}
        self.qbf_solvers: dict[str, specs.QbfSolver] = {}
        self.exporters: dict[str, specs.Exporter] = {}
        self.witness_exporters: dict[str, specs.WitnessExporter] = {}
        self.views: dict[str, specs.View] = {}
        self.commands: dict[str, specs.Subcommand] = {}
        self.options = {option.name: option for option in CORE_OPTIONS}
        self.broken: list[Broken] = []
        self._packages: dict[tuple[str, str], str] = {}
        self._manager = pluggy.PluginManager("hub")
        self._manager.add_hookspecs(_hooks)

    def discover(self) -> Registry:
        """Add every plugin of the entry-point group `hub`, this distribution's first."""
        points = metadata.entry_points(group="hub")
        names = {dist: dist.name for dist in {point.dist for point in points} if dist}
        packages = [(names[point.dist] if point.dist else point.name, point) for point in points]
        for package, point in sorted(packages, key=lambda p: (p[0] != _OWN_PACKAGE, p[0])):
            try:
                plugin = point.load()
            except (Exception, SystemExit) as error:
                self.broken.append(Broken(package, f"importing {point.value} failed: {error!r}"))
            else:
                self.register(plugin, package)
        return self

    def register(self, plugin: object, package: str) -> None:
        """Add a plugin's components; faults go to `broken`."""
        version = getattr(plugin, "HUB_API", None)
        if version != _hooks.API_VERSION:
            message = f"it has HUB_API = {version!r}, and this hub offers {_hooks.API_VERSION}"
            self.broken.append(Broken(package, message))
            return
        try:
            # The manager holds one plugin at a time, so that each fault has a package.
            self._manager.register(plugin)
            self._manager.check_pending()
            for kind, component_type in _KINDS.items():
                hook = getattr(self._manager.hook, f"hub_{kind}")
                for components in hook(config=self.config):
                    for component in components:
                        if not isinstance(component, component_type):
                            raise TypeError(f"hub_{kind} must give {component_type.__name__}s")
                        self._add(kind, component, package)
        except Exception as error:
            cause = error.message if isinstance(error, HubError) else repr(error)
            self.broken.append(Broken(package, f"registering it failed: {cause}"))
        finally:
            if self._manager.is_registered(plugin):
                self._manager.unregister(plugin)

    def _add(self, kind: str, component: specs.Component, package: str) -> None:
        name = component.name
        if (kind, name) in self._packages:
            owner, what = self._packages[kind, name], kind.replace("_", " ")
            self.broken.append(Broken(package, f"'{name}' among the {what} is taken by {owner}"))
            return
        for option in component.options:
            if self.options.get(option.name, option) != option or option.name in _RESERVED_OPTIONS:
                self.broken.append(
                    Broken(package, f"the option '{option.name}' of {name} is taken")
                )
                return
        self.options.update((option.name, option) for option in component.options)
        self._packages[kind, name] = package
        getattr(self, kind)[name] = component

    def components(self) -> Iterator[tuple[str, specs.Component, str]]:
        """Each component, with its kind and its package."""
        for kind in _KINDS:
            for name, component in getattr(self, kind).items():
                yield kind, component, self._packages[kind, name]

    def find(
        self, table: Mapping[str, C], name: str, what: str, error: type[HubError] = InputError
    ) -> C:
        if name in table:
            return table[name]
        hint = did_you_mean(name, table) or f"; there are: {', '.join(table)}"
        raise error(f"there is no {what} '{name}'{hint}")

    def backend(self, choice: str) -> tuple[specs.Backend, Any]:
        """The back end and solver of `NAME[:SOLVER]`."""
        name, _, solver = choice.partition(":")
        backend = self.find(self.backends, name, "back end", Unavailable)
        if backend.solvers is None:
            if solver:
                raise InputError(f"the back end {name} takes no solver")
            return backend, None
        solvers = getattr(self, f"{backend.solvers}_solvers")
        what = f"solver for {name} called"
        return backend, self.find(solvers, solver or backend.default_solver, what, Unavailable)

    def resolve_options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Every option's value, checked, or its default."""
        for name in given:
            if name not in self.options:
                raise InputError(f"unknown option '{name}'{did_you_mean(name, self.options)}")
        values = {
            name: checked_value(option, given.get(name)) for name, option in self.options.items()
        }
        if given.get("backend") is None:
            values["backend"] = default_backend(self.config)
        return values

    def optimisations(self) -> Iterable[str]:
        return [name for name, option in self.options.items() if option.optimisation]

    def __reduce__(self) -> tuple[Any, ...]:
        return installed, ()


_KINDS: dict[str, type[specs.Component]] = {
    "frontends": specs.Frontend,
    "backends": specs.Backend,
    "inclusion_solvers": specs.InclusionSolver,
    "qbf_solvers": specs.QbfSolver,
    "exporters": specs.Exporter,
    "witness_exporters": specs.WitnessExporter,
    "views": specs.View,
    "commands": specs.Subcommand,
}


@cache
def installed() -> Registry:
    return Registry(load_config()).discover()
