"""Putting a year together from its pieces, and adjusting it to monthly means."""
