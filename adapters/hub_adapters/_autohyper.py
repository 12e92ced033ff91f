"""AutoHyper 2, given explicit-state systems. Written from its source; see docs/adapters.md.

Fairness goes into the formula: upstream has no `Accepting:`, and the fork asks that all systems
accept at the same step. A witness is replayed, and checked against any inner quantifiers.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import hub_formats
from hub.plugin import Context
from hub.problem import Answer, Lasso, Problem
from hub.replay import pin, witness_fault
from hub_adapters._catalogue import PROGRAMS
from hub_adapters._explicit import Model, atom_test, models_of, outermost, vacuous_answer
from hub_adapters._ltl import Dialect, ltl_text
from hub_adapters._program import Output, Verdict

_DIALECT = Dialect("autohyper", state_iff=" = ", state_formula="{{{}}}")


def solve(problem: Problem, context: Context) -> Answer:
    plain = hub_formats.with_plain_body(problem, atom_test(problem))
    models = models_of(plain, [f"T{i}" for i in range(len(plain.prefix))], context)
    if answer := vacuous_answer(models):
        return answer
    files = {f"{model.trace}.txt": _system_text(model) for model in models}
    files["formula.txt"] = _formula_text(plain, models)
    output = PROGRAMS["autohyper"].run(
        ["--explicit", "--witness", "--comp", *files], files, context
    )
    if output.out_of_memory:
        return Answer(None, reason="autohyper ran out of memory")
    claim = output.verdict(Verdict("SAT"), Verdict("UNSAT"))
    if claim != problem.witnessed_truth:
        return Answer(claim, raw=claim)
    witness = _witness(output, outermost(models[: len(problem.prefix)]))
    if witness is None or _is_witness(witness, problem, context):
        return Answer(claim, witness, raw=claim)
    context.warn("autohyper gave a wrong witness; the verdict is the native engine's")
    return replace(context.decide(problem), raw=claim)


def _system_text(model: Model) -> str:
    labels = {**model.labels, "fair": model.accepting}
    lines = [
        "Variables: " + " ".join(f'("{name}" Bool)' for name in labels),
        "Init: " + " ".join(map(str, model.initial)),
        "--BODY--",
    ]
    for state, successors in enumerate(model.successors):
        values = (f'("{name}" {str(state in where).lower()})' for name, where in labels.items())
        lines += [f"State: {state} {{{' '.join(values)}}}", " ".join(map(str, successors))]
    return "\n".join([*lines, "--END--", ""])


def _formula_text(problem: Problem, models: Sequence[Model]) -> str:
    atoms = {atom: f'"{name}"_{m.trace}' for m in models for atom, name in m.atoms.items()}
    body = ltl_text(problem.body, atoms, _DIALECT)
    for model in reversed(models):
        if len(model.accepting) < len(model.states):
            connective = "&" if model.quantifier == "exists" else "->"
            body = f'((G(F({{"fair"_{model.trace}}}))) {connective} {body})'
    return " ".join([*(f"{model.quantifier} {model.trace}." for model in models), body]) + "\n"


def _witness(output: Output, models: Sequence[Model]) -> Lasso | None:
    """None if it printed no lassos, as when it cannot trace its word back to states."""
    printed = {m[1]: m.groups()[1:] for m in output.lines(r"(\w+): \(([\d ]*)\) \(([\d ]+)\)")}
    if any(model.trace not in printed for model in models):
        return None
    lassos = []
    for model in models:
        prefix, loop = ([*map(int, part.split())] for part in printed[model.trace])
        if not loop or max(prefix + loop) >= len(model.states):
            raise output.failure("gave a witness with states that do not exist")
        lassos.append(Lasso(tuple(model.states[state] for state in prefix + loop), len(prefix)))
    start = max(lasso.loop or 0 for lasso in lassos)
    period = math.lcm(*(len(lasso.states) - (lasso.loop or 0) for lasso in lassos))
    states = (
        {variable: index for lasso in lassos for variable, index in lasso.at(step).items()}
        for step in range(start + period)
    )
    return Lasso(tuple(states), start)


def _is_witness(lasso: Lasso, problem: Problem, context: Context) -> bool:
    if witness_fault(problem, lasso):
        return False
    if len(problem.blocks()) == 1 or context.options["trust_solver"]:
        return True
    with context.phase("checking the answer of autohyper"):
        return context.quiet().decide(pin(problem, lasso)).truth == problem.witnessed_truth
