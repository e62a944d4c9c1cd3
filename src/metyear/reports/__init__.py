"""How results are shown: STAT, LIST, the evaluation as text, and HTML."""
