"""The stages from raw files to results. The library and the workflow both run these."""
