"""Registers the native engine: its back ends, solvers, exporters and their options."""

from collections.abc import Iterable

from hub.plugin import Backend, Option, Supports, hookimpl, lazy

HUB_API = 1

_CLUSTER = Option(
    "cluster", "run independent tasks on the Dask scheduler at this address", metavar="ADDRESS"
)


@hookimpl
def hub_backends() -> Iterable[Backend]:
    yield Backend(
        name="auto",
        summary="symbolic methods side by side; complete",
        solve=lazy("hub_hypersmv._auto.solve:solve"),
        supports=Supports(steps=True),
        detail=lazy("hub_hypersmv._bdd:describe"),
        options=[_CLUSTER],
    )
