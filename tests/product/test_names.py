"""A user's name stays text in every output, whatever it looks like."""

import json
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from hub.source import Source
from hub_formats import read_hoa, read_qcir, read_qdimacs
from support.cli import hub

NAMES = [
    "</script><img src=x><!--",
    "]]> &amp; '",
    "x; INIT FALSE -- */",
    "--END-- \\",
    "$(echo a) `b` ../c",
    "MODULE",
    "sig",
    "a b",
    "a_b",
    "\x1b[31m\x1c\ufffe",
]


@pytest.fixture
def files(write):
    """Violated, with a witness that has every name."""
    declared = " ".join(f'("{name}" Bool)' for name in NAMES)
    states = [
        f"State: {number} {{{' '.join(f'({quoted} {value})' for quoted in map(_quoted, NAMES))}}}\n0 1"
        for number, value in enumerate(["false", "true"])
    ]
    model = "\n".join([f"Variables: {declared}", "Init: 0", "--BODY--", *states, "--END--"])
    agree = " | ".join(f'{{"{name}"_A = "{name}"_B}}' for name in NAMES)
    return write("a b/-m.txt", model), write(
        "a b/<img> & 'p'.hq", f"forall A. forall B. G ({agree})"
    )


def _quoted(name):
    return f'"{name}"'


def tags(page):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append(tag)
    parser.feed(page.read_text(encoding="utf-8"))
    return found


def test_in_results_and_witnesses(files, tmp_path):
    out, page = tmp_path / "out", tmp_path / "page.html"
    formats = ["--witness-format", "alloy-xml,nusmv,itf", "--out", out]
    ran = hub("check", *files, "--json", "--html", page, *formats)
    [result] = ran.json["results"]
    assert (ran.status, ran.json["errors"]) == (1, [])
    assert set(NAMES) <= set(result["witness"]["traces"]["A"][0])
    assert "img" not in tags(page) and "script" in tags(page)
    assert sorted(path.suffix for path in out.iterdir()) == [".json", ".json", ".txt", ".xml"]
    labels = {part.get("label") for part in ElementTree.parse(next(out.glob("*.xml"))).iter()}
    assert any(NAMES[1] in (label or "") for label in labels)
    assert set(NAMES) <= set(json.loads(next(out.glob("*.json")).read_text("utf-8"))["vars"])
    (tmp_path / "saved.json").write_text(ran.out)
    assert hub("replay", *files, "--result", tmp_path / "saved.json").status == 0


def test_in_the_terminal(files):
    ran = hub("check", *files)
    assert NAMES[0] in ran.out and "\x1b" not in ran.out


def test_in_an_error_message(write, files):
    ran = hub("check", files[0], write("p.hq", 'forall A. G {"\x1b[2Jx"_A}'))
    assert ran.status == 2 and "not declared" in ran.err and "\x1b" not in ran.err


def test_in_exported_problems(files, tmp_path):
    out = tmp_path / "out"
    assert hub("export", *files, "--to", "smv,alloy,hoa,qcir,qdimacs", "--out", out).status == 0
    for exported in ([*sorted(out.glob("*.smv")), out / "property.hq"], [out / "model.als"]):
        assert (
            hub("check", *exported, "--bare", "--json").json["results"][0]["verdict"] == "violated"
        )
    assert read_hoa(Source.read(out / "left.hoa")).initial
    assert read_qcir(Source.read(out / "problem.qcir")).blocks
    assert read_qdimacs(Source.read(out / "problem.qdimacs")).blocks


def test_in_a_junit_report(files, write, tmp_path):
    cases = [{"name": name, "files": [*map(str, files)], "expect": "parses"} for name in NAMES]
    hub("suite", write("suite.yaml", json.dumps({"cases": cases})), "--junit", tmp_path / "j.xml")
    names = [case.get("name") for case in ElementTree.parse(tmp_path / "j.xml").iter("testcase")]
    assert names[:-1] == NAMES[:-1]


def test_an_alloy_string_stays_a_string(write, tmp_path):
    model = write("m.als", f'one sig A {{ s: String }} run {{ A.s = "{NAMES[0]}" }}')
    page = tmp_path / "page.html"
    hub("check", model, "--html", page, "--witness-format", "alloy-xml", "--out", tmp_path)
    atoms = ElementTree.parse(next(tmp_path.glob("*.xml"))).iter("atom")
    assert f'"{NAMES[0]}"' in {atom.get("label") for atom in atoms}
    assert "img" not in tags(page)
