"""What every layer shares: the hourly table, the place, units, psychrometrics and the sun."""
