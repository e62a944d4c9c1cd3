"""One script for each rule, of the same name.

`main` runs the stage and writes its product. `load` reads that back for the stages that need it.
"""
