"""Formats from the age of tapes: a line for each hour, with fields in fixed columns."""
