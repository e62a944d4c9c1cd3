rule fs:
    """Finkelstein-Schafer statistics of every month of the record."""
    input:
        daily=build.stations(rules.daily.output.daily),
        records=build.stations(rules.decode.output.hourly),
        due=build.due("fs"),
    output:
        fs=result(SITE, "fs.csv"),
        receipt=receipt(SITE, "fs"),
    log:
        log_file(SITE, "fs"),
    params:
        settings=build.settings("fs"),
    run:
        build.run(rule, input, output, params, log)


rule select:
    """Choose the pieces of the year."""
    input:
        daily=build.stations(rules.daily.output.daily),
        records=build.stations(rules.decode.output.hourly),
        fs=build.if_step("fs", rules.fs.output.fs),
        due=build.due("select"),
    output:
        selection=result(SITE, "selection.csv"),
        candidates=result(SITE, "candidates.csv"),
        receipt=receipt(SITE, "select"),
    log:
        log_file(SITE, "select"),
    params:
        settings=build.settings("select"),
    run:
        build.run(rule, input, output, params, log)
