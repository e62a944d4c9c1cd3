"""DOE-2's packed weather file, and its text form."""
