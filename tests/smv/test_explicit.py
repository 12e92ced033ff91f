import pytest

import hub
from hub.source import InputError
from support.mutation import assert_survives_damage
from support.smv import opened

DOOR = """Variables: ("angle" Int) ("shut" Bool)
Init: 7
--BODY--
State: 7 {("angle" 0) ("shut" t)}
7 3
State: 3 {("angle" -90) ("shut" false)}
7
--END--
"""
PLAIN = 'AP: "p" "q"\nInit: 0\n--BODY--\nState: 0 {0 1}\n1\nState: 1 {}\n0\n--END--\n'


def truth(*texts):
    return opened(*texts, frontend="explicit").truth


def test_both_versions():
    assert truth(DOOR, 'forall A. G ({"angle"_A < 0} -> X "shut"_A)')
    assert truth(PLAIN, 'forall A. "p"_A & G ("q"_A <-> X !"p"_A)')
    assert not truth(DOOR, PLAIN, 'forall A. exists B. G ("shut"_A <-> "p"_B)')


def test_accepting_states_are_fairness():
    formula = 'forall A. G F !"shut"_A'
    assert not truth(DOOR, formula)
    assert truth(DOOR.replace("--BODY--", "Accepting: 3 --BODY--"), formula)


def test_the_format_is_recognised_and_witnesses_use_its_variables(write):
    (result,) = hub.check(write("d.txt", DOOR), write("p.hq", 'exists A. X !"shut"_A')).results
    assert result.witness.traces["A"][1] == {"@state": 3, "angle": -90, "shut": False}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("7 3\n", "7 4\n", "no state 4"),
        ("7 3\n", "", "no successor"),
        ('("angle" 0)', "", "no value to 'angle'"),
        ("State: 3", "State: 7", "listed twice"),
        ('"angle" 0', '"angle" true', "a number for 'angle'"),
    ],
)
def test_errors(old, new, message):
    with pytest.raises(InputError, match=message):
        truth(DOOR.replace(old, new), "forall A. 1")


@pytest.mark.parametrize("text", [DOOR, PLAIN])
def test_damaged_systems(text):
    assert_survives_damage(lambda s: opened(s.text, "forall A. 1", frontend="explicit"), text, 200)
