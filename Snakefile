# decode → daily → FS statistics → select → splice → adjust → solar → pack, EPW → STAT, report
# What each stage needs, reads and writes stands in src/metyear/pipeline/table.py.

from metyear.workflow.rules import OVERVIEW, Build, log_file, outputs

# Checks the config, and finds the steps that are out of date.
build = Build(config, workflow)


wildcard_constraints:
    station="[^/]+",
    site="[^/]+",


if build.submits:

    include: "rules/cluster.smk"

else:

    include: "rules/record.smk"
    include: "rules/selection.smk"
    include: "rules/synthesis.smk"
    include: "rules/files.smk"
    include: "rules/reports.smk"

    # For a site named, say, fs: its fs.csv is not an export.
    ruleorder: fs > select > targets > stat > evaluation > export


rule all:
    default_target: True
    input:
        build.targets,
    localrule: True


rule overview:
    """summary.csv and index.html. Every build also writes them as it ends, even a failed one."""
    input:
        build.overview_inputs,
    output:
        OVERVIEW,
    log:
        "logs/overview.log",
    localrule: True
    run:
        build.write_overview()


onstart:
    build.start()


onsuccess:
    build.finish()


onerror:
    build.finish()
