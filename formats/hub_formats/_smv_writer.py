"""Writes a problem as NuSMV models and a HyperLTL formula in AutoHyper's syntax.

The models use only Booleans and integers, and no fairness; the formula has no past operator and
brackets everywhere. So the files mean the same to tools that differ on those points.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from hub import logic
from hub.logic import STEP, TEMPORAL, TRUE, Expr, Variable
from hub.problem import Problem, Quantified, System
from hub.source import Unsupported
from hub_formats import _lowering as lowering
from hub_formats._printing import (
    Namer,
    full_name,
    operands,
    print_shared,
    remark,
    trace_names,
    wrapped,
)

if TYPE_CHECKING:
    from hub.plugin import Context

_RESERVED = """
    MODULE DEFINE MDEFINE CONSTANTS VAR IVAR FROZENVAR INIT TRANS INVAR SPEC CTLSPEC LTLSPEC PSLSPEC
    COMPUTE NAME INVARSPEC FAIRNESS JUSTICE COMPASSION ISA ASSIGN CONSTRAINT SIMPWFF CTLWFF LTLWFF
    PSLWFF COMPWFF COMPID NEXTWFF IN MIN MAX MIRROR PRED PREDICATES FUN ITYPE READ WRITE CONSTARRAY
    process array of boolean integer real clock word word1 bool signed unsigned extend resize sizeof
    uwconst swconst EX AX EF AF EG AG E F O G H X Y Z A U S V T R W M BU EBF ABF EBG ABG case esac
    mod next init union in xor xnor self TRUE FALSE true false count abs max min toint floor typeof
    Word Integer Real toInt toBool main forall exists
"""
_JOINS = {logic.AND: " & ", logic.OR: " | ", logic.IFF: " <-> ", logic.UNTIL: " U "}
_PREFIXES = {logic.NOT: "!", logic.NEXT: "X ", "always": "G ", "eventually": "F "}


def write_smv(problem: Problem, context: Context) -> dict[str, str]:
    """The text of each file by its name: the models in quantifier order, then the formula."""

    def has_trace(system: System) -> bool:
        answer = context.quiet().decide(Problem((Quantified("exists", system),), TRUE))
        if answer.truth is None:
            raise Unsupported(f"could not establish that a model has a trace: {answer.reason}")
        return answer.truth

    problem = lowering.without_bits(lowering.without_steps(problem))
    problem = lowering.without_fairness(problem, has_trace)
    owners = _owners(problem)
    problem = lowering.with_plain_body(problem, lambda node: _is_atom(node, owners))
    owners = _owners(problem)
    name_trace = Namer("X G F U W R M V S T Y Z H O true false forall exists", "")
    models = [
        _Model(member.system, name_trace("".join(trace_names(member.system)) or "Shared"))
        for member in problem.prefix
    ]
    atoms = {
        node: models[owners(node).bit_length() - 1].atom(node)
        for node in _atoms(problem.body, owners)
    }
    digits = max(2, len(str(len(models))))
    files = {f"{i:0{digits}}_{m.trace}.smv": m.text() for i, m in enumerate(models, start=1)}
    binders = [f"{q.quantifier} {m.trace}." for q, m in zip(problem.prefix, models, strict=True)]
    return {**files, "property.hq": f"{' '.join(binders)}\n{wrapped(_body(problem.body, atoms))}\n"}


def _owners(problem: Problem) -> logic.Mentions:
    masks = {v: 1 << i for i, q in enumerate(problem.prefix) for v in q.system.variables}
    return logic.Mentions(masks.__getitem__)


def _is_timeless(node: Expr) -> bool:
    return not node.features & (STEP | TEMPORAL)


def _is_atom(node: Expr, owners: logic.Mentions) -> bool:
    """Whether one model can define it."""
    return _is_timeless(node) and node.op is not logic.NOT and owners(node).bit_count() == 1


def _atoms(body: Expr, owners: logic.Mentions) -> list[Expr]:
    found, seen, stack = [], {body}, [body]
    while stack:
        node = stack.pop()
        if _is_atom(node, owners):
            found.append(node)
        else:
            fresh = [arg for arg in operands(node)[1] if arg not in seen]
            seen.update(fresh)
            stack.extend(reversed(fresh))
    return found


def _body(body: Expr, atoms: dict[Expr, str]) -> str:
    """Each largest part without temporal operators goes in braces, as one atomic proposition."""

    def outside(node: Expr, text: str) -> str:
        return f"{{{text}}}" if _is_timeless(node) and node.op is not logic.CONSTANT else text

    def spell(node: Expr, op: str, texts: list[str]) -> str:
        if not texts:
            return atoms[node] if op == "leaf" else str(int(node is TRUE))
        if not _is_timeless(node):
            texts = list(map(outside, operands(node)[1], texts))
        elif op is logic.IFF:
            return f"({' = '.join(texts)})"
        return f"({_PREFIXES[op]}{texts[0]})" if op in _PREFIXES else f"({_JOINS[op].join(texts)})"

    return outside(body, print_shared([body], spell, None, atoms)[body])


def _numbers(variable: Variable) -> Sequence[logic.Value]:
    """The values that are written: the variable's own if they are plain numbers."""
    plain = all(isinstance(value, int) and abs(value) < 1 << 31 for value in variable.values)
    return variable.values if plain else range(variable.size)


class _Model:
    def __init__(self, system: System, trace: str) -> None:
        self.trace = trace
        self._system = system
        self._traces = trace_names(system)
        self._namer = Namer(_RESERVED)
        self._names = {v: self._namer(full_name(v, self._traces)) for v in system.variables}
        self._values = {v: _numbers(v) for v in system.variables}
        self._observed: dict[Expr, str] = {}

    def atom(self, node: Expr) -> str:
        """The text of one of this model's state formulas within the property."""
        if node.op is logic.IS:
            return self._test(node, f'"{self._names[node.variable]}"_{self.trace}')
        self._observed[node] = self._namer(f"atom {len(self._observed)}")
        return f'"{self._observed[node]}"_{self.trace}'

    def text(self) -> str:
        system = self._system
        definitions: list[str] = []

        def define(node: Expr, text: str) -> str:
            name = self._namer(f"shared {len(definitions)}")
            definitions.append(wrapped(f"{name} := {text};"))
            return name

        sections = {"INIT": system.init, "INVAR": system.invar, "TRANS": system.trans}
        roots = [*system.init, *system.invar, *system.trans, *self._observed]
        texts = print_shared(roots, self._spell, define)
        definitions += [wrapped(f"{name} := {texts[n]};") for n, name in self._observed.items()]
        lines = ["MODULE main"]
        for section, frozen in (("VAR", False), ("FROZENVAR", True)):
            chosen = [v for v in system.variables if (v.kind == "frozen") == frozen and v.size > 1]
            lines += [section] * bool(chosen) + [self._declaration(v) for v in chosen]
        if len(lines) == 1:  # most tools want a variable
            unused = self._namer("unused")
            lines += ["VAR", f"  {unused} : boolean;", "INVAR", f"  !{unused}"]
        constants = [self._declaration(v) for v in system.variables if v.size == 1]
        lines += ["DEFINE"] * bool(constants + definitions) + constants + definitions
        for section, constraints in sections.items():
            for constraint in constraints:
                lines += [section, wrapped(texts[constraint])]
        return "\n".join(lines) + "\n"

    def _declaration(self, variable: Variable) -> str:
        name, values = self._names[variable], self._values[variable]
        if variable.size == 1:
            type_ = f":= {str(values[0]).upper()}"
        elif isinstance(values[0], bool):
            type_ = ": boolean"
        elif isinstance(values, range) and values.step == 1:
            type_ = f": {values[0]}..{values[-1]}"
        else:
            type_ = f": {{{', '.join(map(str, values))}}}"
        original = remark(full_name(variable, self._traces))
        notes = [original] * (original != name)
        if values is not variable.values:
            notes.append(", ".join(f"{i} = {value}" for i, value in enumerate(variable.values)))
        return f"  {name} {type_};" + (f"  -- {remark(': '.join(notes))}" if notes else "")

    def _test(self, atom: Expr, name: str) -> str:
        value = self._values[atom.variable][atom.index]
        if isinstance(value, bool):
            return name if value else f"(!{name})"
        return f"({name} = {value})"

    def _spell(self, node: Expr, op: str, texts: list[str]) -> str:
        if op is logic.CONSTANT:
            return "TRUE" if node is TRUE else "FALSE"
        if op is logic.IS:
            return self._test(node, self._names[node.variable])
        if op is logic.NEXT and node.args[0].op is logic.IS:
            return self._test(node.args[0], f"next({self._names[node.args[0].variable]})")
        if op is logic.NEXT:
            return f"next({texts[0]})"
        return f"!{texts[0]}" if op is logic.NOT else f"({_JOINS[op].join(texts)})"
