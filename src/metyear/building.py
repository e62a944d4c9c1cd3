"""The stages from raw files to a finished year. The workflow and the library both run these."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from metyear import __version__, solar
from metyear.analysis.design import design_conditions
from metyear.core import calendar, psychrometrics
from metyear.core.design import DesignConditions
from metyear.core.errors import MetyearError
from metyear.core.files import Row
from metyear.core.normals import ELEMENTS, Normals
from metyear.core.pieces import Piece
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
from metyear.synthesis.extrapolation import extrapolation_warnings
from metyear.synthesis.splice import splice
from metyear.synthesis.targets import transfer_record

# What `normals: record` corrects. Pressure is left alone: the site may be higher or lower.
RECORD_ELEMENTS = ("dry_bulb", "daily_range", "daily_sd", "dew_point", "wind_speed", "cloud", "ghi")
LARGEST_PRESSURE_GAP = 400  # m, between a site and the height that its pressure normals imply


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
    adjusted, normals = adjust_year(spliced, sources[0].hourly(), plan)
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
    origin = f"Built by metyear {__version__}: {METHODS[plan.method].title}"
    names = " and ".join(record.place.name or name for name, record in records.items())
    comments = [f"{origin} from the record of {names}.", _origins(selection.pieces)]
    return year.with_warnings(selection.warnings).with_header(comments=comments)


def adjust_year(spliced: Weather, record: Weather, plan: Plan) -> tuple[Weather, Normals | None]:
    """The year brought to the site's normals in all but radiation, and those normals."""
    if plan.normals is None and spliced.place == record.place:
        return spliced, None
    given = plan.normals if isinstance(plan.normals, Normals) else None
    if given and "pressure" in given:
        _check_pressure(given, spliced.place)
    elements = {*RECORD_ELEMENTS, *(given.values if given else ())}
    station = monthly_normals(
        record, given.mean_of if given else "hours", [e for e in ELEMENTS if e in elements]
    )
    normals = station if plan.normals == "record" else given
    doubts = extrapolation_warnings(record.place, spliced.place, station, given, plan.adjust)
    year = spliced.with_warnings(doubts)
    if normals and plan.adjust:
        comments = [*year.header["comments"], "Adjusted to monthly means."]
        year = adjust(year, normals).with_header(comments=comments)
    return year, normals


def finish_radiation(
    spliced: Weather, adjusted: Weather, normals: Normals | None, plan: Plan
) -> Weather:
    """Radiation that follows the adjusted cloud, or the model asked for, and any `ghi` normals."""
    if plan.solar == "auto":
        year = solar.refit_radiation(spliced, adjusted)
    else:
        year = solar.fill_radiation(adjusted, plan.solar, plan.clearness)
    if plan.adjust and normals and "ghi" in normals:
        year = solar.scale_radiation(year, normals["ghi"])
    return year.with_header(clearness=list(plan.clearness)) if plan.clearness else year


def reference_record(record: Weather, plan: Plan) -> Weather:
    """The long term at the site: the station's record, carried there if the site is elsewhere."""
    place = site_place(record.place, plan.place)
    normals = plan.normals if isinstance(plan.normals, Normals) else None
    if normals is None and replace(place, name=record.place.name) == record.place:
        return record
    return transfer_record(record, place, normals)


def site_design(record: Weather, plan: Plan) -> tuple[DesignConditions | None, list[str]]:
    """The site's design conditions, if the record allows any, and the warnings on them."""
    try:
        design = design_conditions(reference_record(record, plan))
    except MetyearError as error:  # an `actual` year can be whole where the long term is not
        return None, [f"There are no design conditions. {error}"]
    return design, design["warnings"]


def _check_pressure(normals: Normals, place: Place) -> None:
    mean = normals["pressure"].mean()
    implied = psychrometrics.standard_elevation(mean)
    if abs(implied - place.elevation) > LARGEST_PRESSURE_GAP:
        raise MetyearError(
            f"normals: a pressure of {mean:.0f} Pa belongs at about {implied:.0f} m, but the site "
            f"is at {place.elevation:.0f} m. Give the pressure at the site, not at sea level, or "
            "leave it out and check `elevation:`."
        )


def _origins(pieces: Sequence[Piece]) -> str:
    """Such as "Source years: Jan 2011; Feb 2019; ..."."""
    years: dict[str, dict[str, None]] = {}
    months = calendar.MONTH_OF_DAY.tolist()
    sources = [year for piece in pieces for year in calendar.year_of(piece.source_dates)]
    for month, year in zip(months, sources, strict=True):
        years.setdefault(calendar.MONTH_NAMES[month - 1][:3], {})[str(year)] = None
    return "Source years: " + "; ".join(f"{m} {'/'.join(y)}" for m, y in years.items()) + "."


def _source(name: str, record: Weather) -> Source:
    return Source(name, record.place, daily_table(record), lambda: record)
