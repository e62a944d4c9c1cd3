import re

from metyear.results import EXPORTS


rule design:
    """Design conditions, from the whole record."""
    input:
        records=build.stations(rules.decode.output.hourly),
        due=build.due("design"),
    output:
        receipt=receipt(SITE, "design"),
    log:
        log_file(SITE, "design"),
    params:
        settings=build.settings("design"),
    run:
        build.run(rule, input, output, params, log)


rule pack:
    """The packed DOE-2 file."""
    input:
        year=rules.solar.output.year,
        due=build.due("pack"),
    output:
        bin=result(SITE, "{site}.bin"),
        receipt=receipt(SITE, "pack"),
    log:
        log_file(SITE, "pack"),
    params:
        settings=build.settings("pack"),
    run:
        build.run(rule, input, output, params, log)


rule epw:
    """The EnergyPlus weather file."""
    input:
        year=rules.solar.output.year,
        design=rules.design.output.receipt,
        due=build.due("epw"),
    output:
        epw=result(SITE, "{site}.epw"),
        receipt=receipt(SITE, "epw"),
    log:
        log_file(SITE, "epw"),
    params:
        settings=build.settings("epw"),
    run:
        build.run(rule, input, output, params, log)


rule ddy:
    """Design days for EnergyPlus."""
    input:
        year=rules.solar.output.year,
        design=rules.design.output.receipt,
        due=build.due("ddy"),
    output:
        ddy=result(SITE, "{site}.ddy"),
        receipt=receipt(SITE, "ddy"),
    log:
        log_file(SITE, "ddy"),
    params:
        settings=build.settings("ddy"),
    run:
        build.run(rule, input, output, params, log)


rule export:
    """Any other format."""
    input:
        year=rules.solar.output.year,
        due=build.due("export{suffix}"),
    output:
        file=result(SITE, "{site}{suffix}"),
        receipt=receipt(SITE, "export{suffix}"),
    log:
        log_file(SITE, "export{suffix}"),
    wildcard_constraints:
        suffix="|".join(map(re.escape, EXPORTS.values())),
    params:
        settings=build.settings("export{suffix}"),
    run:
        build.run(rule, input, output, params, log)
