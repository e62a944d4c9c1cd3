"""What the families of formats share: encodings, fields, times and weather codes."""
