"""Spot, for inclusion, complement and translation: its Python module, or else its programs.

Spot can answer wrongly on automata with unreachable states; `write_hoa` writes none.
"""

from __future__ import annotations

import importlib.metadata
import importlib.util
import os
from collections.abc import Sequence
from typing import Protocol

import hub_formats
from hub import logic
from hub.automaton import Automaton, Edge, Inclusion, Word
from hub.logic import Expr, Variable
from hub.plugin import Context
from hub.source import BackendError, InputError, Source
from hub_adapters._catalogue import PROGRAMS
from hub_adapters._inclusion import refuted
from hub_adapters._ltl import Dialect, ltl_text


class _Spot(Protocol):
    """Automata are HOA text, with Büchi acceptance."""

    def included(
        self, left: str, right: str, forq: bool, propositions: Sequence[str], context: Context
    ) -> tuple[bool, Word | None]: ...

    def complement(self, automaton: str, context: Context) -> str: ...

    def translate(self, formula: str, context: Context) -> str: ...


def _uses_module(context: Context) -> bool:
    named = os.environ.get("HUB_TOOL_SPOT") or context.registry.config.get("tools", {}).get("spot")
    return not named and importlib.util.find_spec("spot") is not None


def _spot(context: Context) -> _Spot:
    if _uses_module(context):
        from hub_adapters import _spot_module

        return _spot_module
    from hub_adapters import _spot_programs

    return _spot_programs


def missing(context: Context) -> str | None:
    return None if _uses_module(context) else PROGRAMS["spot"].missing(context)


def detail(context: Context) -> str:
    if not _uses_module(context):
        return PROGRAMS["spot"].detail(context)
    # Importing Spot would take longer than the whole listing.
    spec = importlib.util.find_spec("spot")
    folder = os.path.dirname(spec.origin or "") if spec else ""
    try:
        return f"{folder}, version {importlib.metadata.version('spottl')}"
    except importlib.metadata.PackageNotFoundError:
        return folder


def solve(name: str, left: Automaton, right: Automaton, context: Context) -> Inclusion:
    a, b = hub_formats.write_hoa(left), hub_formats.write_hoa(right)
    included, word = _spot(context).included(a, b, name == "forq", left.propositions, context)
    return Inclusion(True, raw=True) if included else refuted(name, word, left, right, context)


def complement(automaton: Automaton, context: Context) -> Automaton:
    text = _spot(context).complement(hub_formats.write_hoa(automaton), context)
    return _read(text, automaton.propositions)


def translate(formula: Expr, variables: Sequence[Variable], context: Context) -> Automaton:
    atoms = {logic.is_(variable): f'"{variable.name}"' for variable in variables}
    text = _spot(context).translate(ltl_text(formula, atoms, Dialect("spot")), context)
    return _read(text, tuple(variable.name for variable in variables))


def _read(text: str, propositions: tuple[str, ...]) -> Automaton:
    """Spot drops and reorders propositions, so they are put back in place."""
    try:
        automaton = hub_formats.read_hoa(Source("spot", text))
        bits = [1 << propositions.index(name) for name in automaton.propositions]
    except (InputError, ValueError) as error:
        raise BackendError(f"spot gave an automaton that cannot be read: {error}") from None
    masks = {mask for row in automaton.edges for edge in row for mask in edge[:2]}
    moved = {mask: sum(bit for i, bit in enumerate(bits) if mask >> i & 1) for mask in masks}
    edges = tuple(tuple(Edge(moved[p], moved[n], t) for p, n, t in row) for row in automaton.edges)
    return Automaton(propositions, automaton.initial, edges, automaton.accepting)
