"""Reading and writing files. Each format is one module and one line of `registry`."""
