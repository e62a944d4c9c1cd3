"""One script for each rule, of the same name: read, call the package, write."""
