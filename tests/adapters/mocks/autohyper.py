"""A mock of AutoHyper, after its source. hub's own reader and engine do the work."""

import re
import sys
from pathlib import Path

import hub

*systems, formula = [word for word in sys.argv[1:] if not word.startswith("--")]
assert {"--explicit", "--witness"} <= set(sys.argv)
for system in map(Path, systems):
    text = system.read_text().replace("Variables:", 'Variables: ("id" Int)')
    system.write_text(re.sub(r"State: (\d+) \{", r'\g<0>("id" \1) ', text))
report = hub.check(*systems, formula, frontend="explicit", jobs=1)
if report.errors:
    print(f"=========== ERROR ===========\n{report.errors[0]}")
    sys.exit(255)
[result] = report.results
if witness := result.witness:
    print("======= Witnesses =======")
    for trace, states in witness.traces.items():
        numbers = [str(state["id"]) for state in states]
        print(
            f"{trace}: ({' '.join(numbers[: witness.loop])}) ({' '.join(numbers[witness.loop :])})"
        )
    print("=========================\n")
print("SAT" if result.verdict == "holds" else "UNSAT")
