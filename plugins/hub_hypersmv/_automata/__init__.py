"""Explicit Büchi automata: translation from LTL, reduction, complement and inclusion."""
