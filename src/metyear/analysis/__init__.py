"""What is computed about a year or a record. `reports` shows it."""
