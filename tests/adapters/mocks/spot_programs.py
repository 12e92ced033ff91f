"""A mock of `autfilt` and `ltl2tgba`, on Spot's Python module."""

import sys
from pathlib import Path

import spot

arguments = sys.argv[1:]
if "-F" in arguments:
    print(spot.translate(Path(arguments[-1]).read_text(), "BA").to_str("hoa"))
elif "--complement" in arguments:
    print(spot.complement(spot.automaton(arguments[-1])).postprocess("BA").to_str("hoa"))
else:
    count, option, left = arguments
    assert count == "--count"
    included = spot.contains(spot.automaton(option.split("=")[1]), spot.automaton(left))
    print(int(included))
    sys.exit(int(not included))
