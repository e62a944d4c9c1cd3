# decode → daily → FS statistics → select → splice → adjust → solar → pack, EPW → STAT, report

from metyear.workflow.layout import log_file, receipt, result, scratch
from metyear.workflow.rules import SITE, STATION, Build

# Checks the config, locks the folder, and withdraws the receipt of every step that is out of date.
build = Build(config, workflow.configfiles, workflow.is_main_process)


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


rule all:
    default_target: True
    input:
        build.targets(),
    localrule: True


onsuccess:
    build.finish()


onerror:
    build.finish()
