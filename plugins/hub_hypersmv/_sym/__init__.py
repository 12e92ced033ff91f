"""The `sym` back end: bounded unrolling to a quantified Boolean formula."""
