rule stat:
    """The STAT summary."""
    input:
        build.inputs("stat"),
    output:
        **outputs("stat"),
    log:
        log_file("stat"),
    run:
        build.run("stat", wildcards)


rule evaluation:
    """The year against the whole record, in weather and in a simulated solar house."""
    input:
        build.inputs("evaluation"),
    output:
        **outputs("evaluation"),
    log:
        log_file("evaluation"),
    run:
        build.run("evaluation", wildcards)


rule report:
    """The site's HTML report."""
    input:
        build.inputs("report"),
    output:
        **outputs("report"),
    log:
        log_file("report"),
    run:
        build.run("report", wildcards)


rule summary:
    """The site's row of summary.csv. Its receipt marks the site as finished."""
    input:
        build.inputs("summary"),
    output:
        **outputs("summary"),
    log:
        log_file("summary"),
    run:
        build.run("summary", wildcards)
