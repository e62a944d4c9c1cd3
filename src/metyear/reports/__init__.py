"""What metyear says about a year: summaries, design conditions, evaluation and HTML."""
