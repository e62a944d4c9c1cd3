"""Self-contained pages: a report for each site, and an index of them all."""
