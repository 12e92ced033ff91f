"""ASCII AIGER 1.9. A literal is twice a variable's number, plus one if it is negated."""

from __future__ import annotations

import graphlib
import re
from dataclasses import dataclass, field

from hub.source import InputError, Location, Source


@dataclass
class Circuit:
    inputs: list[int] = field(default_factory=list)
    latches: list[tuple[int, int, int]] = field(default_factory=list)  # literal, next, reset
    outputs: list[int] = field(default_factory=list)
    bad: list[int] = field(default_factory=list)
    constraints: list[int] = field(default_factory=list)
    fairness: list[int] = field(default_factory=list)
    gates: dict[int, tuple[int, int]] = field(default_factory=dict)
    symbols: dict[str, str] = field(default_factory=dict)  # such as "i0" -> "reset"


def read_circuit(source: Source) -> Circuit:
    return _Reader(source).circuit()


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._lines = (source.at(*m.span()) for m in re.finditer(r"\S.*", source.text))
        self._at = source.at(0)
        self._defined: dict[int, Location] = {0: self._at}
        self._used: dict[int, Location] = {}

    def _numbers(self, what: str, least: int, most: int, prefix: str = "") -> list[int]:
        self._at = next(self._lines, self._source.at(len(self._source.text)))
        text = self._source.text[self._at.start : self._at.end]
        words = text.removeprefix(prefix).split()
        numeric = all(re.fullmatch("[0-9]{1,9}", word) for word in words)
        if not (text.startswith(prefix) and numeric and least <= len(words) <= most):
            raise InputError(f"expected {what}", self._at)
        return list(map(int, words))

    def _define(self, literal: int) -> int:
        if literal % 2 or literal in self._defined:
            raise InputError(f"{literal} is odd, or defined already", self._at)
        self._defined[literal] = self._at
        return literal

    def _use(self, literal: int) -> int:
        self._used.setdefault(literal & ~1, self._at)
        return literal

    def _literals(self, count: int, what: str) -> list[int]:
        return [self._use(*self._numbers(what, 1, 1)) for _ in range(count)]

    def circuit(self) -> Circuit:
        header = self._numbers("the header `aag M I L O A`", 5, 9, prefix="aag")
        _, inputs, latches, outputs, gates, bad, constraints, justice, fairness = (
            header + [0] * 4
        )[:9]
        if justice:
            raise InputError("justice properties are not read: write them in the formula", self._at)
        circuit = Circuit()
        circuit.inputs = [self._define(*self._numbers("an input", 1, 1)) for _ in range(inputs)]
        for _ in range(latches):
            literal, following, reset = [*self._numbers("a latch", 2, 3), 0][:3]
            if reset not in (0, 1, literal):
                raise InputError("a latch resets to 0, to 1 or to its own literal", self._at)
            circuit.latches.append((self._define(literal), self._use(following), reset))
        circuit.outputs = self._literals(outputs, "an output")
        circuit.bad = self._literals(bad, "a bad state")
        circuit.constraints = self._literals(constraints, "a constraint")
        circuit.fairness = self._literals(fairness, "a fairness constraint")
        for _ in range(gates):
            literal, left, right = self._numbers("an and-gate", 3, 3)
            circuit.gates[self._define(literal)] = self._use(left), self._use(right)
        self._read_symbols(circuit)
        self._check_wiring(circuit)
        return circuit

    def _read_symbols(self, circuit: Circuit) -> None:
        for at in self._lines:
            if at.quote == "c":
                return
            symbol = re.fullmatch(r"([ilobcf][0-9]+) (.+)", at.quote)
            if symbol is None:
                raise InputError("expected a symbol such as `i0 reset`, or `c`", at)
            circuit.symbols[symbol[1]] = symbol[2]

    def _check_wiring(self, circuit: Circuit) -> None:
        for literal, at in self._used.items():
            if literal not in self._defined:
                raise InputError(f"{literal} is not defined", at)
        wires = {gate: [each & ~1 for each in operands] for gate, operands in circuit.gates.items()}
        try:
            graphlib.TopologicalSorter(wires).prepare()
        except graphlib.CycleError as cycle:
            raise InputError(
                "this gate depends on itself", self._defined[cycle.args[1][0]]
            ) from None
