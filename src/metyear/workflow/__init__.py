"""What the Snakefile and its scripts stand on."""
