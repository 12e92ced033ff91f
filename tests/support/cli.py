"""The command line, in a fresh process."""

import json
import subprocess
import sys
from dataclasses import dataclass

HUB = [sys.executable, "-m", "hub"]


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def hub(*arguments, **settings):
    done = subprocess.run([*HUB, *map(str, arguments)], capture_output=True, text=True, **settings)
    assert "Traceback" not in done.stderr + done.stdout
    return Ran(done.returncode, done.stdout, done.stderr)
