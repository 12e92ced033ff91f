"""A witness as the text of NuSMV's `show_traces`, with one numbered trace per trace.

As there, a state lists only what changed, inputs stand before the state that they lead to, and the
state that starts the loop is repeated at the end. A relation is one Boolean per tuple.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from hub.result import Valuation, Witness
from hub_report._story import complete_traces, value_of
from hub_report._text import printable


def export(witness: Witness) -> Mapping[str, str]:
    lines: list[str] = []
    for number, (trace, states) in enumerate(complete_traces(witness).items(), 1):
        kinds = witness.vocabulary.get("variables", {}).get(trace, {})
        inputs = {name for name, kind in kinds.items() if kind == "input"}
        lines += [f"Trace Description: {trace}", "Trace Type: Counterexample"]
        lines += _states(number, _flattened(states), witness.loop, inputs)
    return {"txt": "".join(printable(line) + "\n" for line in lines)}


def _flattened(states: Sequence[Valuation]) -> list[dict[str, str]]:
    def assignments(name: str, raw: Any) -> dict[str, str]:
        value = value_of(raw)
        if isinstance(value, str):
            return {name: value.upper() if isinstance(raw, bool) else value}
        return {name + "".join(f"[{atom}]" for atom in row): "TRUE" for row in value}

    flat = [{k: v for item in s.items() for k, v in assignments(*item).items()} for s in states]
    names = dict.fromkeys(name for state in flat for name in state)
    return [{name: state.get(name, "FALSE") for name in names} for state in flat]


def _states(
    number: int, states: Sequence[Mapping[str, str]], loop: int | None, inputs: Collection[str]
) -> Iterator[str]:
    printed: dict[str, str] = {}

    def changes(state: Mapping[str, str], of_inputs: bool) -> Iterator[str]:
        for name, value in state.items():
            if (name in inputs) == of_inputs and printed.get(name) != value:
                printed[name] = value
                yield f"    {name} = {value}"

    for step, state in enumerate(states if loop is None else [*states, states[loop]]):
        if step and inputs:
            yield f"  -> Input: {number}.{step + 1} <-"
            yield from changes(states[step - 1], True)
        if step == loop:
            yield "  -- Loop starts here"
        yield f"  -> State: {number}.{step + 1} <-"
        yield from changes(state, False)
