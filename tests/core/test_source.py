import os

import pytest

from hub.source import InputError, Source, write_text

TEXT = "-- größe\nsig Tür {}\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_way_to_save_a_file_gives_the_same_text(tmp_path, encoding, line_end):
    path = tmp_path / "with space.ALS"
    path.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    source = Source.read(path)
    assert (source.text, source.suffix) == (TEXT, ".als")


def test_a_stray_byte_does_not_spoil_the_rest(tmp_path):
    (tmp_path / "m.als").write_bytes(TEXT.encode() + "-- café".encode("cp1252"))
    assert Source.read(tmp_path / "m.als").text == TEXT + "-- café"


def test_binary_and_missing_files_are_named_as_such(tmp_path):
    (tmp_path / "image.als").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
    with pytest.raises(InputError, match="binary"):
        Source.read(tmp_path / "image.als")
    with pytest.raises(InputError, match="No such file"):
        Source.read(tmp_path / "absent.als")


def test_an_error_shows_its_line_with_a_caret():
    source = Source("m.als", "sig A {}\n\tx\u2019 = y\n")
    assert str(source.stray_character(11)).split("\n") == [
        "m.als:2:3: error: unexpected character '\u2019',"
        " perhaps pasted from a PDF or word processor: type '",
        "      x\u2019 = y",
        "       ^",
    ]


def test_an_input_is_never_overwritten_even_through_a_link(write, tmp_path):
    model = write("model.als", TEXT)
    os.symlink(model, tmp_path / "link.html")
    with pytest.raises(InputError, match="is an input"):
        write_text(tmp_path / "link.html", "page", [model])
    assert model.read_text(encoding="utf-8") == TEXT


def test_a_failed_write_keeps_the_old_file_and_leaves_no_draft(write, tmp_path, monkeypatch):
    page = write("page.html", "old")

    def full(*paths):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    with pytest.raises(InputError, match="No space left"):
        write_text(page, "new")
    assert (page.read_text(), os.listdir(tmp_path)) == ("old", ["page.html"])
