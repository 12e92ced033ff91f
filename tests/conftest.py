import os
from pathlib import Path

import pytest


def _folder_from(variable):
    if not os.environ.get(variable):
        pytest.skip(f"{variable} is not set")
    return Path(os.environ[variable]).resolve()


@pytest.fixture(scope="session")
def corpus():
    """The folder of models with known verdicts."""
    return _folder_from("HUB_CORPUS")


@pytest.fixture(scope="session")
def transcripts():
    """The folder of recorded runs of external programs."""
    return _folder_from("HUB_TRANSCRIPTS")


@pytest.fixture
def write(tmp_path):
    """`write(name, text)` makes a file and gives its path."""

    def write(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    return write
