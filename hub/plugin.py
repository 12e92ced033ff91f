"""The plugin API. The interchange types are in `hub.logic`, `hub.problem`, `hub.automaton`,
`hub.qbf` and `hub.result`; files and errors are in `hub.source`."""

from hub._context import Context
from hub._hooks import API_VERSION, hookimpl
from hub._specs import (
    Backend,
    Exporter,
    Frontend,
    InclusionSolver,
    Option,
    QbfSolver,
    Subcommand,
    Supports,
    View,
    WitnessExporter,
    lazy,
)
from hub._translation import Command, Domain, Misfit, Translation
from hub._worker import Worker, ready_workers

__all__ = [
    "API_VERSION",
    "Backend",
    "Command",
    "Context",
    "Domain",
    "Exporter",
    "Frontend",
    "InclusionSolver",
    "Misfit",
    "Option",
    "QbfSolver",
    "Subcommand",
    "Supports",
    "Translation",
    "View",
    "WitnessExporter",
    "Worker",
    "hookimpl",
    "lazy",
    "ready_workers",
]
