import types

import pytest

from hub._registry import Registry
from hub.plugin import Context, hookimpl

TOGGLE = "MODULE main\nVAR x : boolean;\nASSIGN next(x) := !x;\n"


@pytest.fixture
def holds(write):
    return [write("toggle.smv", TOGGLE), write("holds.hq", "forall A. G F x[A]")]


@pytest.fixture
def violated(write):
    return [
        write("toggle.smv", TOGGLE),
        write("violated.hq", "forall A. forall B. G (x[A] = x[B])"),
    ]


@pytest.fixture
def context_with():
    """`context_with(backend, **options)`: the built-in plugins and one more back end, chosen."""

    def context_with(backend, **options):
        registry = Registry().discover()
        plugin = types.SimpleNamespace(HUB_API=1, hub_backends=hookimpl(lambda: [backend]))
        registry.register(plugin, "tests")
        assert not registry.broken
        return Context(registry, registry.resolve_options({"backend": backend.name, **options}))

    return context_with
