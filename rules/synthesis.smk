rule splice:
    """Lay the pieces end to end at the site, and smooth the joins."""
    input:
        select=rules.select.output.receipt,
        records=build.stations(rules.decode.output.hourly),
        due=build.due("splice"),
    output:
        spliced=scratch(SITE, "spliced.parquet"),
        receipt=receipt(SITE, "splice"),
    log:
        log_file(SITE, "splice"),
    params:
        settings=build.settings("splice"),
    run:
        build.run(rule, input, output, params, log)


rule adjust:
    """Bring the year to the site's normals."""
    input:
        spliced=rules.splice.output.spliced,
        records=build.stations(rules.decode.output.hourly),
        due=build.due("adjust"),
    output:
        adjusted=scratch(SITE, "adjusted.parquet"),
        receipt=receipt(SITE, "adjust"),
    log:
        log_file(SITE, "adjust"),
    params:
        settings=build.settings("adjust"),
    run:
        build.run(rule, input, output, params, log)


rule solar:
    """Make the radiation follow the final cloud, and meet any radiation normals."""
    input:
        spliced=rules.splice.output.spliced,
        adjusted=build.if_step("adjust", rules.adjust.output.adjusted),
        adjust=build.if_step("adjust", rules.adjust.output.receipt),
        due=build.due("solar"),
    output:
        year=result(SITE, "hourly.parquet"),
        receipt=receipt(SITE, "solar"),
    log:
        log_file(SITE, "solar"),
    params:
        settings=build.settings("solar"),
    run:
        build.run(rule, input, output, params, log)


rule targets:
    """Source, target and achieved monthly means."""
    input:
        spliced=rules.splice.output.spliced,
        year=rules.solar.output.year,
        adjust=rules.adjust.output.receipt,
        due=build.due("targets"),
    output:
        targets=result(SITE, "targets.csv"),
        receipt=receipt(SITE, "targets"),
    log:
        log_file(SITE, "targets"),
    params:
        settings=build.settings("targets"),
    run:
        build.run(rule, input, output, params, log)
