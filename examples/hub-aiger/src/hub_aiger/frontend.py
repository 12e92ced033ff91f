"""Rewrites circuits as SMV, and leaves the formula to the front end that reads every dialect."""

from __future__ import annotations

import re
from collections.abc import Sequence

from hub.plugin import Command, Context
from hub.source import InputError, Source
from hub_aiger.circuit import Circuit, read_circuit


def read(files: Sequence[Source], context: Context) -> Sequence[Command]:
    *circuits, formula = files
    if not circuits:
        raise InputError("give a formula file after the circuit", file=formula.name)
    models = [Source(f"{file.name} as SMV", _as_smv(read_circuit(file))) for file in circuits]
    return context.registry.frontends["smv"].read([*models, formula], context)


def _as_smv(circuit: Circuit) -> str:
    def name(key: str) -> str:
        """The symbol as an identifier, or the position, such as `i0`."""
        return re.sub(r"^(?=\d)|\W", "_", circuit.symbols.get(key, key), flags=re.ASCII)

    names = {0: "FALSE"} | {gate: f"gate#{gate}" for gate in circuit.gates}
    inputs = {literal: name(f"i{n}") for n, literal in enumerate(circuit.inputs)}
    latches = {latch[0]: name(f"l{n}") for n, latch in enumerate(circuit.latches)}
    names |= inputs | latches

    def wire(literal: int) -> str:
        return "!" * (literal % 2) + names[literal & ~1]

    lines = ["MODULE main", *(f"VAR {each} : boolean;" for each in (inputs | latches).values())]
    lines += [
        f"DEFINE {wire(gate)} := {wire(a)} & {wire(b)};" for gate, (a, b) in circuit.gates.items()
    ]
    for kind, literals in (("o", circuit.outputs), ("b", circuit.bad)):
        signals = {name(f"{kind}{n}"): wire(literal) for n, literal in enumerate(literals)}
        lines += [
            f"DEFINE {signal} := {value};" for signal, value in signals.items() if signal != value
        ]
    for literal, following, reset in circuit.latches:
        lines.append(f"ASSIGN next({wire(literal)}) := {wire(following)};")
        if reset != literal:
            lines.append(f"ASSIGN init({wire(literal)}) := {wire(reset)};")
    lines += [f"INVAR {wire(literal)}" for literal in circuit.constraints]
    lines += [f"JUSTICE {wire(literal)}" for literal in circuit.fairness]
    return "\n".join(lines) + "\n"
