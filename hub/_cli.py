"""The entry point. It imports the rest late, so that `hub --version` is quick."""

from __future__ import annotations

import os
import sys

from hub._version import __version__


def main(argv: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if argv is None else argv
    try:
        status = _run(arguments)
        sys.stdout.flush()
    except KeyboardInterrupt:
        print("hub: interrupted", file=sys.stderr)
        return 130
    except OSError as error:  # a closed pipe or a full disk
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # no second try at exit
        print(f"hub: cannot write the output: {error.strerror}", file=sys.stderr)
        return 2
    return status


def _run(arguments: list[str]) -> int:
    if arguments[:1] == ["--version"]:
        print(f"hub {__version__}")
        return 0
    from hub._dispatch import dispatch

    return dispatch(arguments)
