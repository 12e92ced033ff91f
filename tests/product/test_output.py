"""Output that cannot be written is a message and status 2, and inputs are never harmed."""

import os
import subprocess

import pytest

from support.cli import HUB, hub

linux = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
MODEL = "sig A {} run {}"


@linux
@pytest.mark.parametrize(
    ("redirection", "message"),
    [
        ("> /dev/full", "No space left"),
        ("--json > /dev/full", "No space left"),
        ("--html /dev/full", "No space left"),
        (">&-", "it is closed"),
        ("> /dev/full 2> /dev/full", ""),
        ("--no-such-option 2> /dev/full", ""),
    ],
)
def test_a_full_disk_or_a_closed_stream(write, redirection, message):
    command = ["sh", "-c", f'"$@" {redirection}', "sh", *HUB, "check", write("m.als", MODEL)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2 and message in done.stderr and "Traceback" not in done.stderr


def test_a_closed_pipe(write):
    reading, writing = os.pipe()
    os.close(reading)
    command = [*HUB, "check", write("m.als", MODEL)]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, text=True)
    os.close(writing)
    assert done.returncode == 2 and done.stderr.startswith("hub: cannot write the output")


def test_an_opened_module_is_an_input_too(write, tmp_path):
    module, root = write("model.als", "sig A {}"), write("root.als", "open model run { some A }")
    for arguments in (["check", "--html", module], ["export", "--to", "alloy", "--out", tmp_path]):
        ran = hub(*arguments, root)
        assert ran.status == 2 and "is an input" in ran.err
        assert module.read_text() == "sig A {}"


@linux
def test_a_replaced_file_keeps_its_permissions(write):
    page = write("page.html", "old")
    page.chmod(0o600)
    assert hub("check", write("m.als", MODEL), "--html", page).status == 0
    assert page.read_text("utf-8") != "old" and page.stat().st_mode & 0o777 == 0o600


@linux
def test_a_file_name_that_is_not_utf8(write, tmp_path):
    model = write(os.fsdecode(b"t\xfcr.als"), "sig A {} check { no A }")
    assert hub("check", model, "--html", tmp_path / "page.html").status == 1
    assert (tmp_path / "page.html").exists()
