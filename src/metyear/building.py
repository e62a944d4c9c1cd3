"""The stages from raw files to a finished year. The workflow and the library both run these."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from metyear import solar
from metyear.core.errors import MetyearError
from metyear.core.files import Row
from metyear.core.normals import Normals
from metyear.core.place import Place, PlaceFacts
from metyear.core.weather import Weather
from metyear.formats.base import ReadOptions
from metyear.formats.reading import read_files
from metyear.plan import Plan
from metyear.record.build import build_record
from metyear.record.daily import daily_table
from metyear.record.limits import Limits
from metyear.record.normals import monthly_normals
from metyear.selection.base import Request, Selection, Source
from metyear.selection.methods import METHODS
from metyear.synthesis.adjust import adjust
from metyear.synthesis.splice import splice

# What `normals: record` corrects. Pressure is left alone: the site may be higher or lower.
RECORD_ELEMENTS = ("dry_bulb", "daily_range", "daily_sd", "dew_point", "wind_speed", "cloud", "ghi")


@dataclass(frozen=True, eq=False)
class BuiltSite:
    selection: Selection
    spliced: Weather  # before any adjustment
    year: Weather


def decode_station(
    paths: Sequence[Path],
    facts: PlaceFacts,
    *,
    options: ReadOptions | None = None,
    years: Collection[int] | None = None,
    limits: Limits | None = None,
) -> tuple[Weather, list[Row]]:
    """A station's checked and repaired record, with radiation, and the account of its quality."""
    observations = read_files(paths, replace(options or ReadOptions(), facts=facts))
    record, quality = build_record(observations, facts, years=years, limits=limits or Limits())
    return solar.fill_radiation(record), quality


def build_site(records: Mapping[str, Weather], plan: Plan) -> BuiltSite:
    """Every stage of one site, in memory. The first record is the site's main station."""
    sources = [_source(name, record) for name, record in records.items()]
    selection = METHODS[plan.method].select(request(sources, plan))
    spliced = splice_year(selection, records, plan)
    normals = site_normals(plan, sources[0])
    adjusted = adjust(spliced, normals) if normals else spliced
    return BuiltSite(selection, spliced, finish_radiation(spliced, adjusted, normals, plan))


def site_place(station: Place, facts: PlaceFacts) -> Place:
    """The site's place. One that lies elsewhere does not carry the station's name and number."""
    place = replace(station, **facts)
    if (place.latitude, place.longitude) != (station.latitude, station.longitude):
        place = replace(place, name=facts.get("name", ""), station_id="", region="", country="")
        if place.zone_conflict:
            raise MetyearError(f"{place.zone_conflict} Check the site's longitude and utc_offset.")
    return place


def request(sources: Sequence[Source], plan: Plan) -> Request:
    aimed = plan.select_for == "site" and METHODS[plan.method].aims
    return Request(
        sources=sources,
        place=site_place(sources[0].place, plan.place) if aimed else sources[0].place,
        targets=plan.normals if aimed and isinstance(plan.normals, Normals) else None,
        year=plan.year,
        weights=plan.weights,
        pins=plan.pins,
        spread=plan.spread,
    )


def splice_year(selection: Selection, records: Mapping[str, Weather], plan: Plan) -> Weather:
    station = next(iter(records.values()))
    place = site_place(station.place, plan.place)
    year = splice(
        selection.pieces, records, place, plan.smoothing or METHODS[plan.method].smoothing
    )
    return year.with_warnings(selection.warnings)


def site_normals(plan: Plan, station: Source) -> Normals | None:
    """The monthly means that the year is to be adjusted to, if any."""
    if not plan.adjust:
        return None
    if plan.normals == "record":
        return monthly_normals(station.hourly(), elements=RECORD_ELEMENTS)
    return plan.normals


def finish_radiation(
    spliced: Weather, adjusted: Weather, normals: Normals | None, plan: Plan
) -> Weather:
    """Radiation that follows the adjusted cloud, or the model asked for, and any `ghi` normals."""
    if plan.solar == "auto":
        year = solar.refit_radiation(spliced, adjusted)
    else:
        year = solar.fill_radiation(adjusted, plan.solar, plan.clearness)
    if normals and "ghi" in normals:
        year = solar.scale_radiation(year, normals["ghi"])
    return year.with_header(clearness=list(plan.clearness)) if plan.clearness else year


def _source(name: str, record: Weather) -> Source:
    return Source(name, record.place, daily_table(record), lambda: record)
