"""Getting records from NOAA: the list of GHCNh stations, and their files by year."""
