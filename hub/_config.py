"""`hub.yaml`: where external programs are, and solvers declared without code."""

from __future__ import annotations

import os
from typing import Any

from hub.source import Source

_SECTIONS = ("tools", "qbf_solvers", "plugins")


def config_path() -> str | None:
    """`HUB_CONFIG`, or `hub.yaml` in the working folder, or in the user's configuration folder."""
    home = os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")
    usual = ("hub.yaml", os.path.join(home, "hub", "hub.yaml"))
    return os.environ.get("HUB_CONFIG") or next(filter(os.path.isfile, usual), None)


def load_config() -> dict[str, Any]:
    """The file's sections as plain data, and under `folder` what its paths are relative to."""
    path = config_path()
    if path is None:
        return {}
    from hub._yaml import Entry

    document = Entry.parse(Source.read(path))
    sections = document.table("hub.yaml", _SECTIONS) if document else {}
    config: dict[str, Any] = {
        name: {key: entry.value() for key, entry in section.table(name).items()}
        for name, section in sections.items()
    }
    if "tools" in sections:
        tools = sections["tools"].table("tools").items()
        config["tools"] = {name.lower(): entry.text(f"the path of {name}") for name, entry in tools}
    return config | {"folder": os.path.dirname(os.path.abspath(path))}
