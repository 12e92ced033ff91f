"""The default back end: searches for a witness and for a proof, side by side."""
