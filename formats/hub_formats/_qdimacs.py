"""QDIMACS. Quantified variables keep their numbers in both directions.

Gates become innermost existential variables, by Tseitin's encoding. There is always a clause, as
DepQBF crashes without one.
"""

from __future__ import annotations

from hub.qbf import Block, Gate, Qbf
from hub.source import Source
from hub_formats._prenex import alternating, highest_number
from hub_formats._scanner import Scanner


def write_qdimacs(qbf: Qbf) -> str:
    clauses = []
    for name, op, inputs in qbf.gates:
        sign = 1 if op == "and" else -1
        distinct = dict.fromkeys(inputs)
        if any(-literal in distinct for literal in distinct):
            clauses.append(f"{-sign * name} 0")
            continue
        clauses += [f"{-sign * name} {sign * literal} 0" for literal in distinct]
        clauses.append(" ".join([str(sign * name), *(str(-sign * x) for x in distinct), "0"]))
    clauses.append(f"{qbf.output} 0")
    blocks = alternating([*qbf.blocks, Block("exists", tuple(gate.name for gate in qbf.gates))])
    prefix = [
        f"{'a' if kind == 'forall' else 'e'} {' '.join(map(str, variables))} 0"
        for kind, variables in blocks
    ]
    return "\n".join([f"p cnf {highest_number(qbf)} {len(clauses)}", *prefix, *clauses, ""])


def read_qdimacs(source: Source) -> Qbf:
    """Variables that are not quantified become the outermost existential ones."""
    scanner = Scanner(source, r"-?\w+", r"c(?!nf\b).*")
    scanner.expect("p")
    scanner.expect("cnf")
    top = scanner.number("the number of variables", range(1 << 40))
    at, count = scanner.start, scanner.number("the number of clauses", range(1 << 40))
    blocks, bound = [], set()
    while scanner.token in ("a", "e"):
        universal, variables = scanner.take() == "a", []
        while variable := scanner.number("a variable or 0", range(top + 1)):
            if variable in bound:
                raise scanner.error(f"{variable} is quantified twice", scanner.end - 1)
            bound.add(variable)
            variables.append(variable)
        blocks.append(Block("forall" if universal else "exists", tuple(variables)))
    gates: list[Gate] = []
    literals = range(-top, top + 1)
    while scanner.token:
        clause = []
        while literal := scanner.number("a literal or 0", literals):
            clause.append(literal)
        gates.append(Gate(top + len(gates) + 1, "or", tuple(clause)))
    if len(gates) != count:
        raise scanner.error(f"the header says {count} clauses, but there are {len(gates)}", at)
    free = sorted({abs(literal) for gate in gates for literal in gate.inputs} - bound)
    matrix = Gate(top + len(gates) + 1, "and", tuple(gate.name for gate in gates))
    return Qbf(alternating([Block("exists", tuple(free)), *blocks]), (*gates, matrix), matrix.name)
