"""Which steps each station and site has, and the narrow settings of each."""

from datetime import date

from metyear.config.load import Project, ProjectSite, matching_files
from metyear.config.models import Station
from metyear.results import EXPORTS, OUTPUTS
from metyear.selection.methods import METHODS
from metyear.workflow.checksums import code_checksum, data_checksums
from metyear.workflow.manifest import Manifest, Settings, Unit, digest

DOWNLOADED_YEARS = 30  # where a GHCNh station gives no `years:`


def make_manifest(project: Project) -> Manifest:
    stations = {name: station_settings(project, name) for name in project.stations}
    checksums = data_checksums(path for station in stations.values() for path in station["files"])
    code = code_checksum()
    units = [
        Unit(
            f"stations/{name}",
            {
                # Every other step lies downstream of this one, so it alone needs the code's.
                "decode": s | {"checksums": [checksums.get(p) for p in s["files"]], "code": code},
                "daily": {},
            },
            results=["hourly.parquet", "quality.csv", "daily.parquet"],
        )
        for name, s in stations.items()
    ]
    records = {unit.id: digest(unit.steps["decode"]) for unit in units}
    units += [
        _site(name, site, [records[station] for station in site.stations])
        for name, site in project.sites.items()
    ]
    return {unit.key: unit for unit in units}


def station_settings(project: Project, name: str) -> Settings:
    """All that `workflow.station` needs to read a station."""
    station = project.stations[name]
    found = {pattern: matching_files(pattern) for pattern in station.files}
    return {
        "station": name,
        "facts": station.facts,
        "files": sorted({path for paths in found.values() for path in paths}),
        "unmatched": sorted(pattern for pattern, paths in found.items() if not paths),
        "ghcnh": _download(station, project.config.ghcnh_url),
        "years": station.years,
        "format": station.format,
        "station_number": station.station_number,
        "table": station.table.model_dump() if station.table else {},
        "limits": project.limits(name),
    }


def _download(station: Station, url: str | None) -> Settings | None:
    if not station.ghcnh:
        return None
    from metyear.sources.ghcnh import is_settled

    this_year = date.today().year
    years = station.years or list(range(this_year - DOWNLOADED_YEARS, this_year))
    # A year that is still growing is out of date tomorrow.
    as_of = None if is_settled(max(years)) else date.today().isoformat()
    return {"id": station.ghcnh, "years": years, "url": url, "as_of": as_of}


def _site(name: str, site: ProjectSite, records: list[str]) -> Unit:
    """`records` has its stations' digests, since dates do not survive the copying of a project."""
    plan, own, method = site.plan, site.settings, METHODS[site.plan.method]
    whole = plan.to_json()
    moved = bool(plan.place.keys() - {"name"})
    if plan.place.keys() & {"latitude", "longitude"}:
        whole["place"] = {"name": name, **plan.place}

    def settings(*keys: str) -> Settings:
        part = {key: whole[key] for key in keys}
        return {"plan": part, "stations": site.stations, "records": records}

    aim = ["place", "normals", "select_for"] if method.aims and plan.select_for == "site" else []
    steps = {"fs": settings("method", "weights")} if method.uses_fs else {}
    steps["select"] = settings("method", "weights", "pins", "year", "spread", "select_for", *aim)
    steps["splice"] = settings("method", "place", "smoothing")
    if moved or plan.normals:
        steps["adjust"] = settings("normals", "adjust")
    # The loss of an input changes no file's date, so it has to show in the settings.
    steps["solar"] = settings("solar", "clearness", "adjust") | {"adjusted": "adjust" in steps}
    results = ["fs.csv"] * method.uses_fs + ["selection.csv", "candidates.csv", "hourly.parquet"]
    if plan.normals:
        steps["targets"] = {}
        results.append("targets.csv")

    reference = settings("place", "normals")
    if {"epw", "ddy", "report"} & set(site.outputs):
        steps["design"] = reference
    writers: dict[str, dict[str, Settings]] = {
        "bin": {"pack": {}},
        "epw": {"epw": {}},
        "stat": {"stat": own.model_dump(include={"units", "heating_bases", "cooling_bases"})},
        "ddy": {"ddy": {}},
        "evaluation": {"evaluation": reference | {"storage": own.storage}},
        **{output: {f"export{suffix}": {"suffix": suffix}} for output, suffix in EXPORTS.items()},
    }
    for output in site.outputs:
        steps |= writers.get(output, {})
        results += [pattern.replace("{site}", name) for pattern in OUTPUTS[output]]

    closing = {"site": name, "results": results, **settings(*whole)}
    if "report" in site.outputs:
        steps["report"] = closing | {"storage": own.storage}
    steps["summary"] = closing
    return Unit(f"sites/{name}", steps, results, stations=[f"stations/{s}" for s in site.stations])
