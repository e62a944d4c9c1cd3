"""The project config: reading it as people write it, and checking it before anything runs."""
