"""Prenex QCIR. Variables and gates that are named by a number keep it.

What is written suits QuAbS, Qute, CQESTO and QFUN alike: numbers as names, only `and` and `or`,
at least one block, strict alternation, and a gate as the output.
"""

from __future__ import annotations

import itertools
import re
from typing import Literal

from hub.qbf import Block, Gate, Qbf
from hub.source import Source
from hub_formats._prenex import alternating, highest_number
from hub_formats._scanner import Scanner

_NUMBER = re.compile(r"\b[1-9][0-9]{0,17}\b")


def write_qcir(qbf: Qbf) -> str:
    fresh = itertools.count(highest_number(qbf) + 1)
    blocks = alternating(qbf.blocks) or (Block("exists", (next(fresh),)),)
    gates, output = qbf.gates, qbf.output
    if not gates or output != gates[-1].name:
        gates = (*gates, Gate(next(fresh), "and", (output,)))
    lines = [
        "#QCIR-G14",
        *(f"{kind}({','.join(map(str, variables))})" for kind, variables in blocks),
        f"output({gates[-1].name})",
        *(f"{name} = {op}({','.join(map(str, inputs))})" for name, op, inputs in gates),
    ]
    return "\n".join(lines) + "\n"


def read_qcir(source: Source) -> Qbf:
    """Free variables become the outermost existential ones."""
    return _Reader(source).qbf()


class _Reader(Scanner):
    def __init__(self, source: Source) -> None:
        super().__init__(source, r"\w+|[-(),=;]", "#.*")
        self.fresh = itertools.count(max(map(int, _NUMBER.findall(source.text)), default=0) + 1)
        self.numbers: dict[str, int] = {}
        self.gates: list[Gate] = []

    def qbf(self) -> Qbf:
        blocks: list[Block] = []
        while (keyword := self.token.lower()) in ("exists", "forall", "free"):
            if keyword == "free" and blocks:
                raise self.error("free(...) must come first")
            self.take()
            variables = tuple(self.declare(name, at) for _, name, at in self.literals(False))
            blocks.append(Block("forall" if keyword == "forall" else "exists", variables))
        if keyword != "output":
            raise self.unexpected("a quantifier or 'output'")
        self.take()
        output = self.literals(True)
        if len(output) != 1:
            raise self.error("there must be exactly one output", self.end - 1)
        while self.token:
            self.gate()
        return Qbf(alternating(blocks), tuple(self.gates), self.resolve(*output[0]))

    def name(self) -> str:
        if not re.match(r"\w", self.token):
            raise self.unexpected("a name")
        return self.take()

    def literals(self, signed: bool) -> list[tuple[int, str, int]]:
        """Each with its sign, name and offset."""
        found: list[tuple[int, str, int]] = []
        self.expect("(")
        while not self.accept(")"):
            if found:
                self.expect(",")
            sign, at = -1 if signed and self.accept("-") else 1, self.start
            found.append((sign, self.name(), at))
        return found

    def declare(self, name: str, at: int) -> int:
        if name in self.numbers:
            raise self.error(f"'{name}' is declared twice", at)
        self.numbers[name] = int(name) if _NUMBER.fullmatch(name) else next(self.fresh)
        return self.numbers[name]

    def resolve(self, sign: int, name: str, at: int) -> int:
        if name not in self.numbers:
            raise self.error(f"'{name}' is neither quantified nor a gate defined above", at)
        return sign * self.numbers[name]

    def gate(self) -> None:
        at, name = self.start, self.name()
        self.expect("=")
        kind = self.token.lower()
        if kind in ("exists", "forall"):
            raise self.error("quantifier gates are not supported: the circuit must be prenex")
        if kind not in ("and", "or", "xor", "ite"):
            raise self.unexpected("and, or, xor or ite")
        self.take()
        inputs = tuple(self.resolve(*literal) for literal in self.literals(True))
        op: Literal["and", "or"] = "and" if kind == "and" else "or"
        if kind in ("xor", "ite"):
            if len(inputs) != (count := 2 if kind == "xor" else 3):
                raise self.error(f"{kind} takes {count} inputs", at)
            test, then, otherwise = inputs if kind == "ite" else (inputs[0], -inputs[1], inputs[1])
            halves = [
                Gate(next(self.fresh), "and", pair) for pair in ((test, then), (-test, otherwise))
            ]
            self.gates += halves
            inputs = tuple(half.name for half in halves)
        self.gates.append(Gate(self.declare(name, at), op, inputs))
