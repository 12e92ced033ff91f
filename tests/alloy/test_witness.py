import json
from dataclasses import asdict, replace

import pytest

from hub.plugin import Misfit
from hub.replay import witness_fault
from hub.result import Witness
from hub.source import InputError
from support.alloy import decide, translations

ORDINARY = """
open util/ordering[Lap]
abstract sig Lap {}  one sig Sprint extends Lap {}  sig Easy extends Lap {}
var sig Flag {}  var sig Red extends Flag {}
one sig Clock { var at: one Lap, count: Int, label: String }
run { Sprint = last and Clock.at = first and (eventually some Red) and Clock.count = -2
      some l: Lap | Clock.at' = l and l = last and Clock.label = "go" } for 2
"""
HYPER = """
sig Key {}  var sig Lit in Key {}
trace sig Visit { pass: one Key, var inside: lone Key }
check { all a, b: Visit | no a.inside + b.inside implies always a.inside = b.inside } for 1
pred reach[k: Key] { some v: Visit | v.pass = k and eventually k in Lit }
run reach for 1
"""


def solved(model, index=0):
    translation = translations(model)[index][1]
    return translation, decide(translation).witness


def test_an_ordinary_witness_is_in_the_models_names():
    translation, lasso = solved(ORDINARY)
    witness = translation.lift(lasso)
    first, second = witness.traces["main"][:2]
    assert (first["at"], second["at"]) == ([["Clock", "Easy$0"]], [["Clock", "Sprint"]])
    assert (first["count"], first["label"]) == ([["Clock", "-2"]], [["Clock", '"go"']])
    assert witness.shared["Lap"] == [["Easy$0"], ["Sprint"]] and "at" not in witness.shared
    assert witness.skolems == {"l": [["Sprint"]]}
    fields = {field["name"]: field for field in witness.vocabulary["fields"]}
    assert (fields["at"]["types"], fields["at"]["var"]) == ([["Clock", "Lap"]], True)


def test_a_hyper_witness_has_the_users_traces():
    translation, lasso = solved(HYPER)
    witness = translation.lift(lasso)
    assert witness.vocabulary["trace_sigs"] == {"a": "Visit", "b": "Visit"}
    assert witness.traces["a"][0] == {"pass": [["Key$0"]], "inside": []}
    assert witness.shared == {"Key": [["Key$0"]]}
    assert [list(state) for state in witness.shared_states] == [["Lit"]] * len(lasso.states)


@pytest.mark.parametrize(("model", "index"), [(ORDINARY, 0), (HYPER, 0), (HYPER, 1)], ids=range(3))
def test_a_saved_witness_replays(model, index):
    translation, lasso = solved(model, index)
    saved = Witness(**json.loads(json.dumps(asdict(translation.lift(lasso)))))
    again = translations(model, symmetry=False)[index][1]
    assert witness_fault(again.problem, again.lower(saved)) is None


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["Key$7"]], "no tuple of atoms"),
        ([], "declaration"),
        ("Key$0", "no list"),
        ([["Key$0"] * 2], "cannot hold"),
    ],
)
def test_a_witness_that_cannot_fit_is_refused(rows, message):
    translation, lasso = solved(HYPER)
    witness = translation.lift(lasso)
    changed = [{**state, "pass": rows} for state in witness.traces["a"]]
    with pytest.raises(Misfit, match=message):
        translation.lower(replace(witness, traces={**witness.traces, "a": changed}))


def test_show():
    translation, lasso = solved(ORDINARY)
    assert translation.show("Clock.at = l", lasso)["Clock.at = l"][:2] == [False, True]
    assert translation.show("#Lap", lasso)["#Lap"][0] == 2
    translation, lasso = solved(HYPER)
    assert translation.show("a.pass & b.pass", lasso)["a.pass & b.pass"][0] == [["Key$0"]]
    assert list(translation.show("inside", lasso)) == ["inside [a]", "inside [b]"]
    for bad in ("a", "nothing", "some c: Visit | no c.pass", "", '"new"'):
        with pytest.raises(InputError):
            translation.show(bad, lasso)


def test_origins_quote_whole_formulas():
    [(_, translation)] = translations("sig A { r: set A } run { no x, y: A | (x).r in (y) }")
    quotes = {place.quote for place in translation.origins.values()}
    assert quotes - {"A", "r"} == {"(x).r in (y)", "no x, y: A | (x).r in (y)"}
