# decode → daily → FS statistics → select → splice → adjust → solar → pack, EPW → STAT, report

from metyear.workflow.layout import log_file, receipt, result, scratch
from metyear.workflow.rules import SITE, STATION, Build

# Checks the config, locks the folder, and withdraws the receipt of every step that is out of date.
build = Build(config, workflow.config_settings, workflow.is_main_process)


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
        build.targets(),
    localrule: True


rule overview:
    """For those who ask for these by name: every build writes them as it ends, even a failed one."""
    input:
        rules.all.input,
    output:
        "results/summary.csv",
        "results/index.html",
    localrule: True
    run:
        build.session.finish()


onsuccess:
    build.finish()


onerror:
    build.finish()
