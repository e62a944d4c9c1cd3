"""Downloads in the layouts of their providers."""
