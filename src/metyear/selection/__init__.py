"""Choosing the pieces of a year. Each method is one module and one line of `methods`."""
