"""The translation of random terms agrees with their direct evaluation."""

import itertools

import pytest

import hub_relational as rel
from hub.source import InputError
from support.relational import ARITHMETIC, WIDTH, Generator, Run, leaf, wrapped

ATOMS = ["a", "b", -2, 1, 3]
RELATIONS = [
    rel.Relation("s"),
    rel.Relation("r", 2),
    rel.Relation("t", mutable=True),
    rel.Relation("f", 2, mutable=True),
]


def random_run(random):
    def rows(relation):
        if relation.name == "f":
            return {(a, random.choice(ATOMS)) for a in ATOMS if random.random() < 0.7}
        tuples = itertools.product(ATOMS, repeat=relation.arity)
        return {row for row in tuples if random.random() < 0.6 / relation.arity}

    static = {relation: rows(relation) for relation in RELATIONS if not relation.mutable}
    length = random.randint(1, 3)
    states = [static | {r: rows(r) for r in RELATIONS if r.mutable} for _ in range(length)]
    return Run(states, random.randrange(length))


def compiled_model():
    model = rel.Model()
    for relation in RELATIONS[:3]:
        model.bound(relation, itertools.product(ATOMS, repeat=relation.arity))
    model.bound(RELATIONS[3], rel.arrow(rel.UNIV, rel.UNIV, right="lone"))
    return rel.translate(rel.Query(ATOMS, model, bitwidth=WIDTH), symmetry=False)


@pytest.mark.parametrize("batch", range(6))
def test_random_terms_have_their_direct_value(batch):
    compiled = compiled_model()
    for seed in range(100 * batch, 100 * batch + 100):
        terms = Generator(seed, ATOMS, map(leaf, RELATIONS), temporal=True)
        run = random_run(terms.random)
        lasso = compiled.lasso(lambda r, i, run=run: run.at(i)[r], {}, len(run.states), run.loop)
        instance = compiled.instance(lasso)
        for term in terms.formula(3), terms.expression(1 + seed % 2, 3), terms.integer(2):
            for step in (0, 2):
                assert instance.evaluate(term.node, step) == term.value(run, step, {}), seed


@pytest.mark.parametrize(("build", "compute"), ARITHMETIC)
def test_arithmetic_on_all_operands(build, compute):
    instance = rel.solve(rel.Query([], rel.Model(), bitwidth=WIDTH)).instance
    for a, b in itertools.product(range(-4, 4), repeat=2):
        assert instance.evaluate(build(rel.number(a), rel.number(b))) == wrapped(compute(a, b))


@pytest.mark.parametrize(("build", "compute"), ARITHMETIC[:5])
def test_no_overflow_keeps_exactly_the_operands_whose_result_fits(build, compute):
    numbers = range(-4, 4)
    a, b, model = rel.Relation("a"), rel.Relation("b"), rel.Model()
    for relation in (a, b):
        model.bound(relation, rel.counted("one", rel.constant(numbers)))
    result = build(a.sum(), b.sum())
    query = rel.Query(numbers, model, result.eq(result), bitwidth=WIDTH, no_overflow=True)
    found = {(i.evaluate(a.sum()), i.evaluate(b.sum())) for i in rel.instances(query)}
    divides = build in (rel.Integer.divide, rel.Integer.remainder)
    pairs = itertools.product(numbers, repeat=2)
    assert found == {(x, y) for x, y in pairs if compute(x, y) in numbers and (y or not divides)}


def test_a_sequence_is_defined_on_a_prefix():
    items, model = rel.Relation("items", 2), rel.Model()
    model.bound(items, rel.sequence(rel.constant([0, 1, 2]), rel.constant("xy")))
    found = list(rel.instances(rel.Query([2, 1, 0, "x", "y"], model), symmetry=False))
    assert len(found) == 1 + 2 + 4 + 8


def test_a_relation_with_too_many_tuples_is_refused():
    model = rel.Model()
    model.bound(rel.Relation("wide", 3), rel.UNIV * rel.UNIV * rel.UNIV)
    with pytest.raises(InputError, match="reduce the scope"):
        rel.translate(rel.Query([f"a{n}" for n in range(200)], model))
