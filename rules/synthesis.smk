rule splice:
    """Lay the pieces end to end at the site, and smooth the joins."""
    input:
        build.inputs("splice"),
    output:
        **outputs("splice"),
    log:
        log_file("splice"),
    run:
        build.run("splice", wildcards)


rule adjust:
    """Bring the year to the site's normals."""
    input:
        build.inputs("adjust"),
    output:
        **outputs("adjust"),
    log:
        log_file("adjust"),
    run:
        build.run("adjust", wildcards)


rule solar:
    """Make the radiation follow the final cloud, and meet any radiation normals."""
    input:
        build.inputs("solar"),
    output:
        **outputs("solar"),
    log:
        log_file("solar"),
    run:
        build.run("solar", wildcards)


rule targets:
    """Source, target and achieved monthly means."""
    input:
        build.inputs("targets"),
    output:
        **outputs("targets"),
    log:
        log_file("targets"),
    run:
        build.run("targets", wildcards)
