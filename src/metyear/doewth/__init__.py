"""The DOE-2 weather processor's card interface (Buhl 1999)."""
