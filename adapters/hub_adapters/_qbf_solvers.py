"""QBF solvers on QCIR or QDIMACS: those that are known, and those that `hub.yaml` declares.

They differ in a few conventions only, so each is a row of one table. An assignment is cut down to
the outermost block, and evaluated where that block is the only one.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import hub_formats
from hub.plugin import Context
from hub.problem import dual
from hub.qbf import Block, Qbf, QbfAnswer
from hub_adapters._catalogue import program_named
from hub_adapters._program import Output, Verdict

_FILE = "{file}"
_GAVE_UP = r"s cnf -1( .*)?|(. )?(UNDEF|UNKNOWN)"


@dataclass(frozen=True)
class _Conventions:
    arguments: Sequence[str] = (_FILE,)
    format: str = "qcir"
    true: Verdict = Verdict(r"s cnf 1( .*)?|([rsc] )?(SAT|(?i:satisfiable))", 10)  # noqa: RUF009
    false: Verdict = Verdict(r"s cnf 0( .*)?|([rsc] )?(UNSAT|(?i:unsatisfiable))", 20)  # noqa: RUF009
    negate_forall: bool = False  # it gives assignments reliably only for an outermost `exists`
    free_line: bool = False  # it rejects a prefix that starts with `forall`
    omits_empty: bool = False  # it prints no assignment where any will do


_CNF: dict[str, Any] = {
    "true": Verdict(r"s cnf 1( \d+ \d+)?", 10),
    "false": Verdict(r"s cnf 0( \d+ \d+)?", 20),
}
_KNOWN = {
    "quabs": _Conventions(
        ["--partial-assignment", _FILE],
        true=Verdict("r SAT", 10),
        false=Verdict("r UNSAT", 20),
        negate_forall=True,
    ),
    "depqbf": _Conventions(["--qdo", _FILE], "qdimacs", omits_empty=True, **_CNF),
    "cqesto": _Conventions(free_line=True, **_CNF),
    "qute": _Conventions(
        ["--partial-certificate", _FILE], true=Verdict("SAT", 10), false=Verdict("UNSAT", 20)
    ),
    "qfun": _Conventions(**_CNF),
}


def solve(name: str, qbf: Qbf, context: Context) -> QbfAnswer:
    declared = context.registry.config.get("qbf_solvers", {}).get(name)
    conventions = _KNOWN[name] if declared is None else _declared(declared)
    outer, alone = _outermost(qbf)
    universal = outer.quantifier == "forall"
    negated = universal and conventions.negate_forall
    write = hub_formats.write_qcir if conventions.format == "qcir" else hub_formats.write_qdimacs
    text = write(_negation(qbf) if negated else qbf)
    if universal and conventions.free_line:
        text = text.replace("\nforall(", "\nfree()\nforall(", 1)
    file = f"f.{conventions.format}"
    arguments = [word.replace(_FILE, file) for word in conventions.arguments]
    output = program_named(name, context).run(arguments, {file: text}, context)
    if output.out_of_memory:
        return QbfAnswer(None, reason=f"{name} ran out of memory")
    if output.status == 0 and output.lines(_GAVE_UP):
        return QbfAnswer(None, reason=f"{name} gave up")
    truth = output.verdict(conventions.true, conventions.false) != negated
    if truth == universal:
        return QbfAnswer(truth)
    assignment = _assignment(output, outer, conventions)
    if alone and assignment is not None and _value(qbf, assignment) != truth:
        context.warn(f"{name} gave a wrong assignment; the native solver decided instead")
        return context.registry.qbf_solvers["native"].solve(qbf, context)
    return QbfAnswer(truth, assignment)


def _declared(fields: Mapping[str, Any]) -> _Conventions:
    usual = _Conventions()
    arguments = fields["command"][1:]
    if not any(_FILE in word for word in arguments):
        arguments = [*arguments, _FILE]
    true, false = (
        Verdict(fields.get(f"{key}_line", line), fields.get(f"{key}_status", status))
        for key, (line, status) in (("true", usual.true), ("false", usual.false))
    )
    return _Conventions(arguments, fields["format"], true, false)


def _outermost(qbf: Qbf) -> tuple[Block, bool]:
    """The first block as the files have it, and whether it is the only one."""
    blocks = [block for block in qbf.blocks if block.variables]
    quantifier = blocks[0].quantifier if blocks else "exists"
    leading = list(itertools.takewhile(lambda block: block.quantifier == quantifier, blocks))
    variables = tuple(variable for block in leading for variable in block.variables)
    return Block(quantifier, variables), len(leading) == len(blocks)


def _negation(qbf: Qbf) -> Qbf:
    blocks = tuple(Block(dual(quantifier), variables) for quantifier, variables in qbf.blocks)
    return Qbf(blocks, qbf.gates, -qbf.output)


def _assignment(output: Output, outer: Block, conventions: _Conventions) -> dict[int, bool] | None:
    lines = output.lines(r"[vV](\s.*)?")
    if not lines and not conventions.omits_empty:
        return None
    words = [word for line in lines for word in line[0].split()[1:]]
    if not all(re.fullmatch(r"[-+]?[0-9]{1,18}", word) for word in words):
        raise output.failure("gave an assignment that cannot be read")
    own = set(outer.variables)  # some list gates too, with unreliable values
    return {abs(literal): literal > 0 for literal in map(int, words) if abs(literal) in own}


def _value(qbf: Qbf, assignment: Mapping[int, bool]) -> bool:
    values = dict(assignment)

    def holds(literal: int) -> bool:
        return values.get(abs(literal), False) == (literal > 0)

    for name, op, inputs in qbf.gates:
        values[name] = (all if op == "and" else any)(map(holds, inputs))
    return holds(qbf.output)
