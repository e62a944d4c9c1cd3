import re

from metyear.workflow.rules import SUFFIXES


rule design:
    """Design conditions, from the whole record."""
    input:
        build.inputs("design"),
    output:
        **outputs("design"),
    log:
        log_file("design"),
    run:
        build.run("design", wildcards)


rule pack:
    """The packed DOE-2 file."""
    input:
        build.inputs("pack"),
    output:
        **outputs("pack"),
    log:
        log_file("pack"),
    run:
        build.run("pack", wildcards)


rule epw:
    """The EnergyPlus weather file."""
    input:
        build.inputs("epw"),
    output:
        **outputs("epw"),
    log:
        log_file("epw"),
    run:
        build.run("epw", wildcards)


rule ddy:
    """Design days for EnergyPlus."""
    input:
        build.inputs("ddy"),
    output:
        **outputs("ddy"),
    log:
        log_file("ddy"),
    run:
        build.run("ddy", wildcards)


rule export:
    """Any output that has no rule of its own."""
    input:
        build.inputs("export"),
    output:
        **outputs("export"),
    log:
        log_file("export"),
    wildcard_constraints:
        suffix="|".join(map(re.escape, SUFFIXES)),
    run:
        build.run("export", wildcards)
