"""Choosing a back end for each command, and watching its program."""

import pytest

from support.cli import hub

MODEL = """
one sig Bit {}
trace sig T { var on: set Bit }
check First { all a: T | some b: T | always a.on = b.on }
check Second { all a: T | some b: T | always a.on != b.on }
"""


@pytest.mark.parametrize(
    ("config", "flags", "backends"),
    [
        ("", [], ["auto", "auto"]),
        ("backend: exp", [], ["exp", "exp"]),
        ("backend: exp\ncommands: {Second: 'exp:bait'}", [], ["exp", "exp:bait"]),
        ("backend: exp\ncommands: {Second: 'exp:bait'}", ["--backend", "auto"], ["auto", "auto"]),
    ],
)
def test_the_flag_beats_the_command_which_beats_the_default(
    write, printing, tmp_path, config, flags, backends
):
    printing("bait", "Inclusion holds: true\n")
    write("hub.yaml", config)
    results = hub("check", write("m.als", MODEL), "--json", *flags, cwd=tmp_path).json["results"]
    assert [result["backend"] for result in results] == backends
    assert [result["verdict"] for result in results] == ["holds", "holds"]


def test_verbose_and_keep(printing, toggle, tmp_path):
    printing("bait", "Inclusion holds: true\n")
    files = toggle("forall A. G F x[A]")
    ran = hub("check", *files, "--backend=exp:bait", "--json", "-v", "--keep=kept", cwd=tmp_path)
    assert ran.json["results"][0]["verdict"] == "holds"
    assert ran.err.endswith("bait -a a.ba -b b.ba\nInclusion holds: true\n")
    kept = {file.name for file in (tmp_path / "kept" / "001-bait").iterdir()}
    assert kept == {"a.ba", "b.ba", "cmd", "stdout", "stderr", "exit"}
