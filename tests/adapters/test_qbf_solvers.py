"""The QBF solvers: on recordings of real runs, and for real where they are installed."""

import random

import pytest

import hub_formats
from hub.qbf import Block, Gate, Qbf, QbfAnswer
from hub.source import BackendError, Source

BOTH = Qbf((Block("exists", (1, 2)),), (Gate(3, "and", (1, 2)),), 3)


@pytest.mark.parametrize(
    ("case", "truth", "assignment"),
    [
        ("quabs/true-missing-variable", True, {1: True, 2: True}),
        ("quabs/trivially-true", True, {}),
        ("qute/true", True, {1: True, 2: False}),
        ("qute/gate-in-assignment", True, {1: True, 2: False}),
        ("qute/false-forall", False, {1: True, 2: False}),
        ("qute/false-exists", False, None),
        ("cqesto/true", True, {1: True, 2: False}),
        ("cqesto/false-forall-after-free", False, {1: True, 2: False}),
        ("cqesto/false-exists", False, None),
        ("qfun/true", True, {1: True, 2: False}),
        ("qfun/empty-prefix", True, {}),
        ("qfun/false-forall", False, {1: True, 2: False}),
        ("qfun/false-exists", False, None),
        ("depqbf/true-missing-variable", True, {1: True, 2: True}),
        ("depqbf/false-forall", False, {1: True, 2: False}),
        ("depqbf/false-exists", False, None),
        ("depqbf/unknown", None, None),
    ],
)
def test_recorded_answers(recording, context, warnings, case, truth, assignment):
    [file] = recording(case).glob("f.*")
    read = hub_formats.read_qcir if file.suffix == ".qcir" else hub_formats.read_qdimacs
    answer = context.registry.qbf_solvers[case.split("/")[0]].solve(
        read(Source.read(file)), context
    )
    assert (answer.truth, answer.assignment, warnings) == (truth, assignment, [])


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("quabs/named-gates", "signal 6.*printed nothing"),
        ("quabs/malformed-unbuffered", "Unknown token"),
        ("qute/malformed", "Unknown gate type"),
        ("cqesto/empty-prefix", "signal 11"),
        ("cqesto/forall-first", "Unexpected character"),
        ("qfun/undefined-gate", "undefined variable"),
        ("depqbf/malformed", "expecting digit"),
        ("depqbf/no-clauses", "signal 11"),
    ],
)
def test_recorded_failures(recording, context, case, words):
    recording(case)
    with pytest.raises(BackendError, match=words):
        context.registry.qbf_solvers[case.split("/")[0]].solve(BOTH, context)


@pytest.mark.parametrize(
    ("stdout", "status"),
    [
        ("s cnf 1\n", 20),
        ("s cnf 1\n", 0),
        ("", 10),
        ("s cnf 1\nv +1 +", 10),
        ("s cnf 1\nv ?\n", 10),
    ],
)
def test_broken_output_is_no_verdict(printing, context, stdout, status):
    printing("qfun", stdout, status)
    with pytest.raises(BackendError, match="qfun"):
        context.registry.qbf_solvers["qfun"].solve(BOTH, context)


def test_a_wrong_assignment_is_put_right(printing, context, warnings):
    printing("qfun", "s cnf 1\nv +1 -2\n", 10)
    answer = context.registry.qbf_solvers["qfun"].solve(BOTH, context)
    assert answer == QbfAnswer(True, {1: True, 2: True})
    assert "qfun gave a wrong assignment" in warnings[0]


def random_qbf(rng):
    count = rng.randint(0, 6)
    blocks = tuple(Block(rng.choice(["forall", "exists"]), (v,)) for v in range(1, count + 1))
    gates = []
    for name in range(count + 1, count + rng.randint(2, 7)):
        inputs = rng.sample(range(1, name), min(name - 1, rng.randint(1, 3)))
        signed = tuple(rng.choice([x, -x]) for x in inputs)
        gates.append(Gate(name, rng.choice(["and", "or"]), signed))
    return Qbf(blocks, tuple(gates), rng.choice([1, -1]) * gates[-1].name)


def brute_force(qbf, values):
    for quantifier, (variable,) in qbf.blocks:
        if variable not in values:
            cases = (brute_force(qbf, {**values, variable: value}) for value in (False, True))
            return (all if quantifier == "forall" else any)(cases)
    values = dict(values)
    for name, op, inputs in qbf.gates:
        values[name] = (all if op == "and" else any)(values[abs(x)] == (x > 0) for x in inputs)
    return values[abs(qbf.output)] == (qbf.output > 0)


@pytest.mark.parametrize("name", ["quabs", "depqbf", "cqesto", "qute", "qfun"])
def test_the_real_program_agrees_with_brute_force(real, context, warnings, name):
    solver = real("qbf_solvers", name)
    for seed in range(60):
        qbf = random_qbf(random.Random(seed))
        answer = solver.solve(qbf, context)
        assert answer.truth == brute_force(qbf, {}), seed
        if qbf.blocks and answer.truth == (qbf.blocks[0].quantifier == "exists"):
            assert brute_force(qbf, answer.assignment) == answer.truth, seed
    assert not warnings
