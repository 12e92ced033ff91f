"""Files as people save them give the clean result, and mistakes a message with the cause."""

import codecs
from pathlib import Path

import pytest

import hub
from support.cli import hub as command_line

EXAMPLES = Path(__file__).parents[2] / "examples"
SAVED = {
    "notepad": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "powershell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "code page": lambda text: text.replace("\n", "\r").rstrip().encode("cp1252"),
    "appended in a code page": lambda text: codecs.BOM_UTF8 + text.encode("cp1252"),
    "tabs": lambda text: text.replace(": ", ":\t").encode(),
}
FILES = {
    "hub.yaml": "# für alle\nbackend: exp\n",
    "my models/TÜR.ALS": "// schön\nsig Tür { größe: set Tür }\ncheck { no größe } for 1\n",
    "my models/TÜR.SMV": "-- schön\nMODULE main\nVAR tür : boolean;\nASSIGN next(tür) := !tür;\n",
    "my models/TÜR.HQ": "-- schön\nforall A. G F tür[A]\n",
    "my models/SUITE.YAML": "cases:\n- {name: tür, files: [TÜR.ALS], expect: violated}\n"
    "- name: öfter\n  files: [TÜR.SMV, TÜR.HQ]\n  expect: holds\n",
}


@pytest.mark.parametrize("how", SAVED)
def test_however_the_files_were_saved(tmp_path, monkeypatch, how):
    (tmp_path / "my models").mkdir()
    for name, text in FILES.items():
        (tmp_path / name).write_bytes(SAVED[how](text))
    monkeypatch.chdir(tmp_path)
    cases = command_line("suite", "my models/SUITE.YAML", "--json").json["cases"]
    assert [(case["name"], case["status"]) for case in cases] == [("tür", "ok"), ("öfter", "ok")]
    [result] = command_line("check", "my models/TÜR.ALS", "--json").json["results"]
    assert result["backend"] == "exp" and result["witness"]["traces"]["main"][0]["größe"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        *((name, b"", "empty") for name in ("m.als", "m.smv", "m.txt", "p.hq")),
        ("m.als", b"%PDF-1.4\n\0\1", "binary"),
        ("m.als", "sig A {}".encode("utf-16")[:-1], "UTF-16"),
        ("m.als", "var sig A {} run { A\u2032 = A }".encode(), "type '"),
        ("m.als", "var sig A {} run { A\u02b9 = A }".encode(), "type '"),
        ("m.als", b"open util/orderng[A] sig A {}", "did you mean 'util/ordering'"),
        ("p.hq", "forall A. G {\u201csaid\u201d_A}".encode(), 'type "'),
        ("p.hq", "forall A. said[A] \u2227 heard[A]".encode(), "type &"),
    ],
)
def test_a_mistake_is_named(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    models = [EXAMPLES / "dialects/echo.smv"] * name.endswith(".hq")
    report = hub.check(*models, tmp_path / name)
    assert report.status == 2 and cause in report.errors[0].message
    assert report.errors[0].file == str(tmp_path / name)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("check hyperqb.hq echo.smv", "it goes last"),
        ("check echo.smv hyperqb.hq --timout 3", "did you mean '--timeout'"),
        ("echo.smv hyperqb.hq", "`hub check echo.smv`"),
    ],
)
def test_a_mistake_on_the_command_line_is_named(arguments, cause):
    ran = command_line(*arguments.split(), cwd=EXAMPLES / "dialects")
    assert ran.status == 2 and cause in ran.err
