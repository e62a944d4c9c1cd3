"""EnergyPlus's files: the EPW, and design days."""
