"""Downloading records. Each source is one module and one line of `registry`."""
