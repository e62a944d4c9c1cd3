"""NOAA's archives of station reports: ISD, GHCNh and LCD."""
