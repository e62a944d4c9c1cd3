"""The pipeline as a Snakemake workflow in a project's folder."""
