"""What a witness's vocabulary says of signatures and fields. Any of it may be missing."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from hub.result import Valuation, Witness
from hub_report._story import value_of


def is_integer(atom: str) -> bool:
    return bool(re.fullmatch(r"0|-?[1-9][0-9]{0,99}", atom))


def is_literal(atom: str) -> bool:
    return is_integer(atom) or atom.startswith('"')


class Declarations:
    def __init__(self, witness: Witness) -> None:
        self._witness = witness
        vocabulary = witness.vocabulary
        self.sigs: dict[str, Mapping[str, Any]] = {s["name"]: s for s in vocabulary.get("sigs", ())}
        self.fields: dict[str, Mapping[str, Any]] = {
            field["name"]: field for field in vocabulary.get("fields", ())
        }

    def flags(self, sig: str) -> list[str]:
        return list(self.sigs.get(sig, {}).get("flags", ()))

    def is_private(self, name: str) -> bool:
        return bool(self.fields.get(name, {}).get("private")) or "private" in self.flags(name)

    def is_subset(self, sig: str) -> bool:
        return bool(self.sigs[sig].get("subset_of"))

    def belongs_to_a_trace(self, field: str) -> bool:
        return "trace" in self.flags(self.fields.get(field, {}).get("sig", ""))

    def atoms(self, sig: str) -> list[str]:
        """Those that it holds at any step."""
        values = (value_of(state[sig]) for state in self._valuations() if sig in state)
        rows = (row for value in values if isinstance(value, tuple) for row in value)
        return list({row[0]: None for row in rows if len(row) == 1})

    def families(self) -> dict[str, list[str]]:
        """The top-level signatures with their atoms; without declarations, the shared sets."""
        tops = [s for s in self.sigs if not self.sigs[s].get("parent") and not self.is_subset(s)]
        found = {name: self.atoms(name) for name in tops or self._witness.shared}
        return {name: atoms for name, atoms in found.items() if atoms}

    def _valuations(self) -> Iterator[Valuation]:
        yield self._witness.shared
        yield from self._witness.shared_states
        for states in self._witness.traces.values():
            yield from states
