import os
import re

import pytest

import hub as api
from hub import Report, Result
from hub_report._terminal import render
from hub_report._text import columns
from support.cli import HUB, hub


def states(**signals):
    return [dict(zip(signals, step, strict=True)) for step in zip(*signals.values(), strict=True)]


def test_only_changes_are_shown_and_the_difference_and_loop_are_marked(report_of):
    a = states(key=[1, 1, 1, 1], n=[0, 1, 1, 2], on=[True, True, True, True])
    b = states(key=[1, 1, 1, 1], n=[0, 1, 1, 1], on=[True, True, True, True])
    why = {"message": "at step 3, `x` is false", "step": 3, "file": "p.hq", "line": 2, "column": 5}
    report = report_of(2, {"A": a, "B": b}, skolems={"u": [["User$1"]]}, explanation=[why])
    assert render(report, {}).splitlines() == [
        "Same: violated (auto, 0.50 s)",
        "  why: at step 3, `x` is false (p.hq:2:5)",
        "",
        "  $u = User$1",
        "",
        "   step       | A    | B",
        "  ------------------------------",
        "  fixed   key | 1    | 1",
        "          on  | true | true",
        "  ------------------------------",
        "      0   n   | 0    | 0",
        "  ------------------------------",
        "      1   n   | 1    | 1",
        "  -- loop starts ---------------",
        "      2 (no change)",
        "  -- first difference ----------",
        "      3 * n   | 2    | (still 1)",
        "  -- back to step 2 ------------",
        "  * the traces differ; only changes are shown",
    ]


def test_a_large_relation_shows_the_tuples_that_came_and_went(report_of):
    kept = [["a", "b"], ["b", "c"], ["c", "d"]]
    text = render(report_of(1, {"T": states(r=[[*kept, ["d", "e"]], [*kept, ["e", "f"]]])}), {})
    assert "1 r | + e->f, - d->e" in text


@pytest.mark.parametrize("width", [30, 47, 80, 200])
@pytest.mark.parametrize("count", [1, 2, 7])
def test_it_fits_any_width_and_loses_nothing(report_of, width, count):
    rows = [[f"Atom${n}", "漢字" * 3] for n in range(20)]
    traces = {f"t{n}": states(**{"long" * 15: [rows[n:], [["§"]]]}) for n in range(count)}
    report = report_of(0, traces, {"name" * 20: rows}, command="C" * 70)
    text = render(report, {"width": width})
    assert max(map(columns, text.splitlines())) <= width
    assert text.count("§") == count


def test_static_relations_of_an_ordinary_command_are_shown_once(write):
    model = "one sig A { f: one B, var g: lone B } sig B {} run { no g and after some g } for 1"
    text = render(api.check(write("m.als", model), jobs=1), {})
    assert len(re.findall(r"^ .*\bf\b", text, re.MULTILINE)) == 1
    assert re.search(r"1 g \| A->B\$0", text)


def test_shown_expressions_stand_under_their_traces_at_every_step(leak):
    rows = re.findall(r"Lock.lamp = Busy +\| (\w+) +\| (\w+)", render(leak, {}))
    assert (rows[0], set(rows[1]), rows[2]) == (("true",) * 2, {"true", "false"}, ("false",) * 2)


def test_limits_reasons_warnings_and_statistics_are_told():
    figures = {"states": 7, "phases": {"solve": 0.25}}
    bounded = Result("A", 0, "holds", "holds", "auto", 1, steps=10, warnings=["odd"])
    stopped = Result("B", 1, "unknown", "holds", "auto", 1, "time-out", statistics=figures)
    text = render(Report([bounded, stopped]), {})
    for part in ["up to 10 states", "warning: odd", "time-out", "states  7", "solve 0.25 s"]:
        assert part in text


def test_colour_adds_nothing_and_names_cannot_send_escapes(report_of):
    report = report_of(0, {"A": [{"s": "\x1b[2J"}], "B": [{"s": "x"}]})
    plain, coloured = (render(report, {"colour": colour}) for colour in (False, True))
    assert "\x1b" not in plain and "\x1b[" in coloured
    assert re.sub("\x1b\\[[0-9;]*m", "", coloured) == plain


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_colour_needs_a_terminal_and_no_no_color(leak_model):
    import pexpect

    arguments = ["check", str(leak_model), "--command", "0"]

    def on_terminal(no_color):
        env = {**os.environ, "TERM": "xterm", "NO_COLOR": no_color}
        return pexpect.spawn(HUB[0], [*HUB[1:], *arguments], env=env, timeout=120).read()

    assert b"\x1b[0m" in on_terminal("")
    assert b"\x1b[0m" not in on_terminal("1")
    assert "\x1b" not in hub(*arguments).out
