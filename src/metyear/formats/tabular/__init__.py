"""Tables as people save them: finding the header, and reading numbers, units and times."""
