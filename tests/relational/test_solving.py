import re
from pathlib import Path

import pytest

import hub_relational as rel


def test_the_manual_runs_and_prints_what_it_says(capsys):
    page = (Path(__file__).parents[2] / "docs" / "relational.md").read_text(encoding="utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
    assert capsys.readouterr().out == "".join(re.findall(r"```text\n(.*?)```", page, re.DOTALL))


def test_each_infinite_trace_is_listed_once():
    lamp, model = rel.Relation("lamp", mutable=True), rel.Model()
    model.bound(lamp, ["on"])
    found = rel.instances(rel.Query(["on"], model, steps=(1, 2)))
    words = sorted("".join(str(len(i.evaluate(lamp, n))) for n in range(4)) for i in found)
    assert words == ["0000", "0101", "0111", "1000", "1010", "1111"]


def test_a_skolem_can_be_evaluated():
    x = rel.Variable("x")
    query = rel.Query("ab", rel.Model(), rel.exists(x, rel.UNIV, ~x.eq(rel.constant("a"))))
    instance = rel.solve(query).instance
    assert instance.skolems == {"x": {("b",)}}
    assert instance.evaluate(rel.UNIV - x) == {("a",)}


def cyclic():
    r, model = rel.Relation("r"), rel.Model()
    model.bound(r, r)
    return rel.Query("a", model)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda: rel.UNIV + rel.IDEN, "differ in arity"),
        (lambda: rel.UNIV @ rel.UNIV, "cannot be joined"),
        (lambda: rel.counted("few", rel.UNIV), "is not one of"),
        (lambda: rel.Query("aa", rel.Model()), "lists an atom twice"),
        (lambda: rel.Query([8], rel.Model()), "does not fit"),
        (lambda: rel.translate(cyclic()), "depend on themselves"),
        (lambda: rel.translate(rel.Query("a", rel.Model(), rel.Relation("r").no())), "no bounds"),
        (lambda: rel.translate(rel.Query("a", rel.Model(), rel.Variable("x").no())), "binds x"),
        (lambda: rel.translate(rel.Query("a", rel.Model(), rel.constant("z").no())), "universe"),
    ],
)
def test_misuse_is_a_value_error(misuse, message):
    with pytest.raises(ValueError, match=message):
        misuse()


def test_python_connectives_are_refused():
    with pytest.raises(TypeError, match="combine formulas"):
        rel.TRUE and rel.FALSE  # noqa: B018
