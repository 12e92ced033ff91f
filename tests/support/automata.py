"""Seeded random Büchi automata, and their conversion for Spot."""

from hub.automaton import Automaton, Edge, Word

KINDS = ("safety", "weak", "deterministic", "general")


def random_automaton(rng, kind="general", most_states=5):
    """Over two propositions. In a weak one, no edge leads from the upper half to the lower."""
    count = rng.randint(1, most_states)
    half = count // 2
    edges = []
    for state in range(count):
        if kind == "deterministic":
            cubes = [(letter, 3 ^ letter) for letter in range(4) if rng.random() < 0.9]
        else:
            letters = [(rng.randrange(4), rng.randrange(4)) for _ in range(rng.randint(1, 5))]
            cubes = [(letter & fixed, ~letter & fixed) for letter, fixed in letters]
        lowest = half if kind == "weak" and state >= half else 0
        edges.append(tuple(Edge(*cube, rng.randrange(lowest, count)) for cube in cubes))
    if kind in ("safety", "weak"):
        accepting = range(half if kind == "weak" else 0, count)
    else:
        accepting = [state for state in range(count) if rng.random() < 0.4]
    initial = (0,) if kind == "deterministic" else tuple({0, rng.randrange(count)})
    return Automaton(("p0", "p1"), initial, tuple(edges), frozenset(accepting))


def random_word(rng, letters=4):
    prefix, cycle = (rng.choices(range(letters), k=rng.randint(n, 4)) for n in (0, 1))
    return Word(tuple(prefix), tuple(cycle))


def for_spot(spot, automaton):
    names = " ".join(f'"{name}"' for name in automaton.propositions)
    lines = ["HOA: v1", f"States: {len(automaton.edges)}"]
    lines += [f"Start: {state}" for state in automaton.initial]
    lines += [f"AP: {len(automaton.propositions)} {names}", "Acceptance: 1 Inf(0)", "--BODY--"]
    for state, edges in enumerate(automaton.edges):
        lines.append(f"State: {state}" + " {0}" * (state in automaton.accepting))
        for positive, negative, target in edges:
            literals = [
                f"{'!' * (negative >> i & 1)}{i}"
                for i in range(len(automaton.propositions))
                if (positive | negative) >> i & 1
            ]
            lines.append(f"[{'&'.join(literals) or 't'}] {target}")
    result = spot.automaton("\n".join([*lines, "--END--", ""]))
    result.purge_unreachable_states()
    return result
