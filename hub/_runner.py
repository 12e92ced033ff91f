"""Finding and running external programs."""

from __future__ import annotations

import os
import shutil
import subprocess
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hub.source import BackendError, Unavailable


@dataclass(frozen=True)
class Finished:
    status: int  # 128 + n after death by signal n, as in a shell
    stdout: str
    stderr: str


def find_tool(name: str, executables: Sequence[str], config: Mapping[str, Any]) -> str | None:
    variable = "HUB_TOOL_" + name.upper().replace("-", "_")
    settings = (
        (variable, os.environ.get(variable), os.curdir),
        (f"tools.{name} in hub.yaml", config.get("tools", {}).get(name), config.get("folder", os.curdir)),
    )
    for origin, setting, folder in settings:
        if setting:
            path = os.path.abspath(os.path.join(folder, os.path.expanduser(setting)))
            found = path if os.path.exists(path) else shutil.which(setting)
            if found is None:
                raise Unavailable(f"{origin} names {setting}, which does not exist")
            return os.path.abspath(found)
    for executable in executables:
        mode = os.R_OK if executable.endswith(".jar") else os.X_OK
        if found := shutil.which(executable, mode):
            return os.path.abspath(found)
    return None


def run(
    command: Sequence[str], folder: Path, environment: Mapping[str, str], deadline: float | None
) -> Finished:
    # The program stays in the command's process group, so the core's limits reach it.
    try:
        done = subprocess.run(
            command,
            cwd=folder,
            env={**os.environ, "TMPDIR": str(folder), **environment},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=None if deadline is None else max(0, deadline - time.monotonic()) + 1,
        )
    except subprocess.TimeoutExpired:
        raise BackendError(f"{command[0]} ran past the time limit") from None
    except OSError as error:
        raise Unavailable(f"cannot start {command[0]}: {error.strerror}") from None
    stdout, stderr = (data.decode(errors="replace") for data in (done.stdout, done.stderr))
    return Finished(
        done.returncode if done.returncode >= 0 else 128 - done.returncode, stdout, stderr
    )
