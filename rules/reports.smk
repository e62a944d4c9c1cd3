rule stat:
    """The STAT summary."""
    input:
        year=rules.solar.output.year,
        due=build.due("stat"),
    output:
        text=result(SITE, "stat.txt"),
        csv=result(SITE, "stat.csv"),
        receipt=receipt(SITE, "stat"),
    log:
        log_file(SITE, "stat"),
    params:
        settings=build.settings("stat"),
    run:
        build.run(rule, input, output, params, log)


rule evaluation:
    """The year against the whole record, in weather and in a simulated solar house."""
    input:
        year=rules.solar.output.year,
        records=build.stations(rules.decode.output.hourly),
        select=rules.select.output.receipt,
        due=build.due("evaluation"),
    output:
        text=result(SITE, "evaluation.txt"),
        csv=result(SITE, "evaluation.csv"),
        receipt=receipt(SITE, "evaluation"),
    log:
        log_file(SITE, "evaluation"),
    params:
        settings=build.settings("evaluation"),
    run:
        build.run(rule, input, output, params, log)


rule report:
    """The site's HTML report."""
    input:
        year=rules.solar.output.year,
        records=build.stations(rules.decode.output.hourly),
        decode=build.stations(rules.decode.output.receipt),
        select=rules.select.output.receipt,
        design=rules.design.output.receipt,
        targets=build.if_step("targets", rules.targets.output.receipt),
        receipts=build.earlier_receipts("report"),
        due=build.due("report"),
    output:
        report=result(SITE, "report.html"),
        receipt=receipt(SITE, "report"),
    log:
        log_file(SITE, "report"),
    params:
        settings=build.settings("report"),
    run:
        build.run(rule, input, output, params, log)


rule summary:
    """The site's row of summary.csv. Its receipt marks the site as finished."""
    input:
        year=rules.solar.output.year,
        stations=build.stations(rules.daily.output.receipt),
        receipts=build.earlier_receipts("summary"),
        due=build.due("summary"),
    output:
        receipt=receipt(SITE, "summary"),
    log:
        log_file(SITE, "summary"),
    params:
        settings=build.settings("summary"),
    run:
        build.run(rule, input, output, params, log)
