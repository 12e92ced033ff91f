"""A witness in the Informal Trace Format (Apalache's ADR-015), one file per trace."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from hub.result import Witness
from hub_report._declarations import is_integer
from hub_report._story import complete_traces


def export(witness: Witness) -> Mapping[str, str]:
    constants = [*witness.shared, *(f"${name}" for name in witness.skolems)]
    files = {}
    for trace, states in complete_traces(witness).items():
        document = {
            "#meta": {"format": "ITF", "description": f"The trace {trace} of a witness from hub"},
            "params": constants,
            "vars": [name for name in states[0] if name not in constants],
            "states": [
                {"#meta": {"index": step}, **{name: _encoded(raw) for name, raw in state.items()}}
                for step, state in enumerate(states)
            ],
            **({} if witness.loop is None else {"loop": witness.loop}),
        }
        files[f"{trace}.itf.json"] = json.dumps(document, indent=1) + "\n"
    return files


def _encoded(raw: Any) -> Any:
    if isinstance(raw, bool | str):
        return raw
    if isinstance(raw, int):
        return {"#bigint": str(raw)}
    if isinstance(raw, list | tuple):
        return {
            "#set": [_tuple(row) if isinstance(row, list | tuple) else _encoded(row) for row in raw]
        }
    return {"#unserializable": str(raw)}


def _tuple(row: Any) -> Any:
    atoms = [_encoded(int(a) if isinstance(a, str) and is_integer(a) else a) for a in row]
    return atoms[0] if len(atoms) == 1 else {"#tup": atoms}
