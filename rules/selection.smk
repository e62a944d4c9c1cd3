rule fs:
    """Finkelstein-Schafer statistics of every month of the record."""
    input:
        build.inputs("fs"),
    output:
        **outputs("fs"),
    log:
        log_file("fs"),
    run:
        build.run("fs", wildcards)


rule select:
    """Choose the pieces of the year."""
    input:
        build.inputs("select"),
    output:
        **outputs("select"),
    log:
        log_file("select"),
    run:
        build.run("select", wildcards)
