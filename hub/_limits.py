"""Running a job in a worker under the user's limits of time and memory."""

from __future__ import annotations

import os
import shutil
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from hub._context import Context
from hub._worker import Worker, WorkerDied, ready_workers

_SAMPLE_SECONDS = 0.2


@dataclass
class Outcome:
    """`value` is the job's, unless it was `stopped`; then it is the last one reported so far."""

    value: Any = None
    stopped: str | None = None
    interrupted: bool = False
    seconds: float = 0.0
    peak_memory: int = 0
    warnings: dict[str, None] = field(default_factory=dict)
    established: dict[str, str] = field(default_factory=dict)
    statistics: dict[str, Any] = field(default_factory=dict)
    phases: dict[str, float] = field(default_factory=dict)

    def record(self, kind: str, payload: Any) -> None:
        if kind == "warning":
            self.warnings[payload] = None
        elif kind == "established":
            self.established.update([payload])
        elif kind == "statistic":
            self.statistics.update([payload])
        elif kind == "phase":
            self.phases[payload[0]] = self.phases.get(payload[0], 0.0) + payload[1]
        elif kind == "so far":
            self.value = payload
        elif kind == "memory":
            self.peak_memory = max(self.peak_memory, payload)


def run_limited(job: Callable[..., Any], context: Context, *args: Any) -> Outcome:
    """Run `job(context, *args)`. It leaves no process and no scratch file, however it ends.

    A `HubError` of the job is raised here. Progress goes to the context's own listener.
    """
    outcome = Outcome()
    start, timeout = time.monotonic(), context.options["timeout"]
    scratch = os.path.join(tempfile.gettempdir(), f"hub-{os.urandom(8).hex()}")

    def listen(kind: str, payload: Any) -> None:
        outcome.record(kind, payload)
        if kind == "progress":
            context.listener(kind, payload)

    limited = replace(
        context, listener=listen, deadline=timeout and start + timeout, scratch_root=scratch
    )
    try:
        with Worker(_measured, limited, job, *args, leader=True) as worker:
            outcome.stopped = _watch(worker, limited, outcome, context.listener)
            if outcome.stopped is None:
                outcome.value = worker.result()
    except WorkerDied as error:
        outcome.stopped = error.message
    except KeyboardInterrupt:
        outcome.stopped, outcome.interrupted = "interrupted", True
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    outcome.seconds = time.monotonic() - start
    return outcome


def _measured(context: Context, job: Callable[..., Any], *args: Any) -> Any:
    """Sampling misses short peaks, so also report the largest single process."""
    value = job(context, *args)
    if os.name == "posix":
        import resource

        peak = max(
            resource.getrusage(who).ru_maxrss
            for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
        )
        context.listener("memory", peak if os.uname().sysname == "Darwin" else peak << 10)
    return value


def _watch(
    worker: Worker, context: Context, outcome: Outcome, tick: Callable[..., None]
) -> str | None:
    """Wait until the worker has finished, or say why it must stop."""
    sample_at = time.monotonic() + 2 * _SAMPLE_SECONDS
    while True:
        wake_at = min(sample_at, context.deadline or sample_at)
        if ready_workers([worker], max(0.0, wake_at - time.monotonic())):
            return None
        now = time.monotonic()
        if context.deadline and now >= context.deadline:
            return f"time-out after {context.options['timeout']:g} s"
        if now >= sample_at:
            tick("tick", None)
            outcome.record("memory", worker.memory())
            if outcome.peak_memory > context.memory_limit:
                return f"out of memory at the limit of {context.memory_limit >> 20} MiB"
            sample_at = now + max(_SAMPLE_SECONDS, 20 * (time.monotonic() - now))
