"""The `exp` back end: explicit systems and Büchi automata. It decides any prefix."""
