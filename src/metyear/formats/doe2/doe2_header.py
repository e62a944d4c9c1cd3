"""What a DOE-2 packed file says beside its hours: the place, the years, clearness and ground."""

import numpy as np

from metyear.core import calendar, ground
from metyear.core.arrays import Dates
from metyear.core.header import Header
from metyear.core.place import Place, PlaceFacts
from metyear.core.units import Unit
from metyear.core.weather import Weather
from metyear.formats.doe2.doe2_records import RECORD_OF_DAY, SLOT_OF_DAY, Records
from metyear.formats.needs import whole_zone
from metyear.formats.text.formatting import ascii_text

RANKINE = Unit("°R", 5 / 9, 492.0)  # DOE-2 adds 460 to °F, not 459.67
NAME_LENGTH = 20
GROUND_RANGE = (-80.0, 60.0)  # °C
CLEARNESS_RANGE = (0.5, 1.5)


def read_facts(records: Records) -> PlaceFacts:
    first = records[0]
    longitude = -_short(first["longitude"])
    return {
        "name": first["name"].decode("latin-1").replace("\0", " ").strip(),
        "latitude": _short(first["latitude"]),
        "longitude": longitude + 360 * (longitude < -180),  # some count west all the way round
        "utc_offset": float(-first["zone"] + 24 * (first["zone"] > 12)),
    }


def read_dates(records: Records, default_year: int | None) -> Dates:
    """The 365 dates. Each record has its own year, which may have two digits or be no year."""
    years = records["year"].astype(np.int64)
    years = np.where(years > 0, calendar.full_year(years), years)
    years = np.where(
        (years >= 1800) & (years <= 2200), years, default_year or calendar.NOMINAL_YEAR
    )
    return calendar.year_dates(years[RECORD_OF_DAY])


def read_entries(records: Records) -> Header:
    """Monthly values that cannot be right are left out."""
    entries = Header()
    clearness = [_short(value) for value in records["clearness"][::2]]
    if all(CLEARNESS_RANGE[0] <= value <= CLEARNESS_RANGE[1] for value in clearness):
        entries["clearness"] = clearness
    temperatures = [RANKINE.to_si(float(value)) for value in records["ground"][::2]]
    if all(GROUND_RANGE[0] <= value <= GROUND_RANGE[1] for value in temperatures):
        entries["ground_temperature"] = temperatures
    if len(np.unique(records["year"])) > 1 or not 0 < records["year"][0] <= 2200:
        entries["typical"] = True
    return entries


def write_header(records: Records, year: Weather, warnings: list[str]) -> None:
    """Fill in the `records`, all but their words and flag."""
    place = year.place
    zone, longitude = whole_zone(place)
    if zone != place.utc_offset:
        warnings.append(
            f"A DOE-2 file holds whole zones from −12 to +12, so UTC{place.utc_offset:+g} is "
            f"written as UTC{zone:+d}, and the longitude as {longitude:.2f} (east positive) to "
            "keep the sun right. The hours are not moved. Give DOE-2 no other zone or longitude."
        )
    records["name"] = _short_name(place).ljust(NAME_LENGTH).encode()
    records["year"] = calendar.year_of(year.dates[SLOT_OF_DAY == 0])
    records["latitude"], records["longitude"] = place.latitude, 0.0 - longitude
    records["zone"] = -zone
    records["clearness"] = np.repeat(np.asarray(year.header.get("clearness", np.ones(12))), 2)
    records["ground"] = np.repeat(RANKINE.from_si(ground.layer_of(year)), 2)


def keep_header(records: Records, old: Records, year: Weather) -> None:
    """Put back each field of the `old` records that `year` has left as it was read."""
    now = {**vars(year.place), **year.header}
    before = {**read_facts(old), **read_entries(old)}
    inputs = {
        "name": ["name"],
        "latitude": ["latitude"],
        "longitude": ["longitude", "utc_offset"],
        "zone": ["longitude", "utc_offset"],
        "clearness": ["clearness"],
        "ground": ["ground_temperature"],
        "days": [],
    }
    for field, keys in inputs.items():
        if all(now.get(key) == before.get(key) for key in keys):
            records[field] = old[field]
    same_year = (year.dates == read_dates(old, None))[SLOT_OF_DAY == 0]
    records["year"] = np.where(same_year, old["year"], records["year"])


def name_loss(place: Place) -> list[str]:
    name = _short_name(place)
    if len(ascii_text(place.name)) <= NAME_LENGTH and (name or not place.name):
        return []
    return [f"The name becomes '{name}': the format holds {NAME_LENGTH} plain letters."]


def _short_name(place: Place) -> str:
    return ascii_text(place.name)[:NAME_LENGTH]


def _short(value: np.float32) -> float:
    """The shortest decimal that gives the same 32 bits: 37.67, not 37.66999817."""
    return float(str(value))
