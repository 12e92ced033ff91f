"""Writes a problem as an Alloy model with one trace sig for each distinct system.

A variable becomes a `one` field, each of its values a `one sig`, each constraint a line of a fact
about all traces of the sig, and the property a `check` that holds exactly if the problem is true.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

from hub import logic
from hub.logic import TRUE, Expr, Variable
from hub.problem import Problem, System
from hub_formats import _lowering as lowering
from hub_formats._printing import Namer, full_name, print_shared, remark, trace_names, wrapped

_RESERVED = """
    abstract after all always and as assert before but check disj else enum eventually exactly expect
    extends fact for fun historically iden iff implies in Int int let lone module no none not once one
    open or pred private releases run seq set sig since some steps String sum this trace triggered
    univ until var when Time integer add plus sub minus mul div rem larger smaller elem2int negate
    signum prevs nexts max min next prev int2elem eq gt lt gte lte zero pos neg nonpos nonneg
    t Value Property
"""


def write_alloy(problem: Problem) -> str:
    problem = lowering.without_bits(lowering.without_steps(problem))
    writer = _Writer()
    sigs: dict[object, str] = {}
    binders = []
    parameters: dict[Variable, tuple[str, str, str]] = {}  # the trace, its sig, and the field
    for member in problem.prefix:
        system, traces = member.system, trace_names(member.system)
        # Copies of one model on different traces become equal once the trace is left out.
        bare = {v: Variable("", full_name(v, traces), v.values, v.kind) for v in system.variables}
        system = system.substituted(_renaming(bare), bare.values())
        key = (system.variables, frozenset(system.formulas()))
        if key not in sigs:
            sigs[key] = writer.sig(system, f"Model{len(sigs) + 1}")
        trace = writer.namer("_".join(traces) or "shared")
        binders.append(
            f"{'all' if member.quantifier == 'forall' else 'some'} {trace}: {sigs[key]} |"
        )
        parameters |= {v: (trace, sigs[key], writer.field(bare[v])) for v in bare}
    (body,) = writer.formulas([problem.body], parameters)
    command = f"check Property {{\n  {' '.join(binders)}\n{wrapped(body, '    ')}\n}} for 0 Int"
    atoms = wrapped(f"one sig {', '.join(writer.values)} extends Value {{}}", "")
    header = [f"abstract sig Value {{}}\n{atoms}"] if writer.values else []
    return "\n\n".join([*header, *writer.paragraphs, command]) + "\n"


def _renaming(copies: Mapping[Variable, Variable]) -> Callable[[Expr], Expr]:
    return lambda atom: logic.atom_on(atom, copies[atom.variable])


class _Writer:
    def __init__(self) -> None:
        self.namer = Namer(_RESERVED)
        self.values: dict[str, None] = {}
        self.paragraphs: list[str] = []

    def field(self, variable: Variable) -> str:
        return self.namer(variable.name, ("field", variable.name))

    def value(self, value: logic.Value) -> str:
        wish = f"N{value}".replace("-", "minus") if type(value) is int else str(value)
        name = self.namer(wish, ("value", repr(value)))
        self.values[name] = None
        return name

    def sig(self, system: System, wish: str) -> str:
        name, lines = self.namer(wish), []
        for variable in system.variables:
            field, values = self.field(variable), " + ".join(map(self.value, variable.values))
            comma = "," * (variable is not system.variables[-1])
            line = f"{'var ' * (variable.kind != 'frozen')}{field}: one ({values}){comma}"
            note = f"  // {remark(variable.name)}" if remark(variable.name) != field else ""
            lines.append(wrapped(line) + note)
        self.paragraphs.append("\n".join([f"trace sig {name} {{", *lines, "}"]))
        parameters = {v: ("t", name, self.field(v)) for v in system.variables}
        if lines := list(map(wrapped, self.formulas(system.formulas(), parameters))):
            self.paragraphs.append("\n".join([f"fact {{ all t: {name} {{", *lines, "} }"]))
        return name

    def formulas(
        self, roots: Iterable[Expr], parameters: Mapping[Variable, tuple[str, str, str]]
    ) -> list[str]:
        """The text of each root; shared parts become predicates of the traces that they read."""
        traces = list(dict.fromkeys((trace, sig) for trace, sig, _ in parameters.values()))
        mentions = logic.Mentions(lambda variable: 1 << traces.index(parameters[variable][:2]))

        def spell(node: Expr, op: str, texts: list[str]) -> str:
            if op is logic.CONSTANT:
                return "(no none)" if node is TRUE else "(some none)"
            if op is logic.IS:
                trace, _, field = parameters[node.variable]
                return f"({trace}.{field} = {self.value(node.variable.values[node.index])})"
            op = {logic.NEXT: "after", logic.PREVIOUS: "before"}.get(op, op)
            return f"({op} {texts[0]})" if len(texts) == 1 else f"({f' {op} '.join(texts)})"

        def define(node: Expr, text: str) -> str:
            name = self.namer(f"shared{len(self.paragraphs)}")
            used = [pair for i, pair in enumerate(traces) if mentions(node) >> i & 1]
            formals = ", ".join(f"{trace}: {sig}" for trace, sig in used)
            self.paragraphs.append(f"pred {name}[{formals}] {{\n{wrapped(text)}\n}}")
            return f"({name}[{', '.join(trace for trace, _ in used)}])"

        roots = list(roots)
        texts = print_shared(roots, spell, define)
        return [texts[root] for root in roots]
