"""The evaluation in words and tables."""
