"""From raw reports to a checked, repaired hourly record and its daily values."""
