"""Results as text."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from hub.result import Report


def render(report: Report, settings: Mapping[str, Any]) -> str:
    lines = []
    for result in report.results:
        lines.append(
            f"{result.command}: {result.verdict} ({result.reason or result.backend}, {result.seconds} s)"
        )
        lines += [f"  warning: {warning}" for warning in result.warnings]
        if "phases" in result.statistics:
            lines += [f"  {name}: {value}" for name, value in result.statistics.items()]
    return "\n".join(lines)
