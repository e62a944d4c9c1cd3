rule download:
    """Fetch a station's GHCNh years into the cache. Its receipt lists the files."""
    output:
        receipt=temp(receipt(STATION, "download")),
    log:
        log_file(STATION, "download"),
    params:
        settings=build.settings("decode"),
    run:
        build.run(rule, input, output, params, log)


def station_files(wildcards):
    station = build.unit(wildcards)
    settings = station.steps["decode"]
    if settings["ghcnh"]:
        return {"download": receipt(station.key, "download")}
    # Their checksums are among the settings, which catch changes that a date would miss.
    # So a name with a brace, which Snakemake would take for a wildcard, can be left out.
    return {"files": [ancient(path) for path in settings["files"] if "{" not in path]}


rule decode:
    """Read, check and repair a station's files."""
    input:
        unpack(station_files),
        due=build.due("decode"),
    output:
        hourly=result(STATION, "hourly.parquet"),
        quality=result(STATION, "quality.csv"),
        receipt=receipt(STATION, "decode"),
    log:
        log_file(STATION, "decode"),
    priority: -1  # finish a station's sites while its record is still in the worker's memory
    params:
        settings=build.settings("decode"),
    run:
        build.run(rule, input, output, params, log)


rule daily:
    """Aggregate the record to the daily values that selection works on."""
    input:
        hourly=rules.decode.output.hourly,
        decode=rules.decode.output.receipt,
        due=build.due("daily"),
    output:
        daily=result(STATION, "daily.parquet"),
        receipt=receipt(STATION, "daily"),
    log:
        log_file(STATION, "daily"),
    params:
        settings=build.settings("daily"),
    run:
        build.run(rule, input, output, params, log)
