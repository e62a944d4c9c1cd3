"""CD144, the card images of NCDC's TD-1440: hours 0 to 23 in standard time, blank if missing."""

import numpy as np

from metyear.core import calendar
from metyear.core.arrays import Bools, Floats, Ints
from metyear.core.observations import Observations
from metyear.core.units import FAHRENHEIT, FOOT, HECTOPASCAL, INCH_OF_MERCURY, KNOT
from metyear.formats.base import Document, ReadOptions
from metyear.formats.tapes import airways
from metyear.formats.tapes.tape import Layout, columns, read_tape
from metyear.formats.text.fixed_width import BLANK, Field, Grid

UNLIMITED = 777
TEMPERATURES = {
    "dew_point": Field(36, 38, 1, (999,), FAHRENHEIT),
    "dry_bulb": Field(47, 49, 1, (999,), FAHRENHEIT),
    "wet_bulb": Field(50, 52, 1, (999,), FAHRENHEIT),
}
NUMBERS = {
    "ceiling": Field(14, 16, missing=(888, 999)),
    "weather": Field(24, 31, missing=(airways.NO_WEATHER_REPORT,)),
    "sea_level_pressure": Field(32, 35),
    "wind_direction": Field(39, 40, 10, (99,)),
    "wind_speed": Field(41, 42, 1, (99,), KNOT),
    "pressure": Field(43, 46, 0.01, (9999,), INCH_OF_MERCURY),
    "relative_humidity": Field(53, 55, missing=(999,)),
    **TEMPERATURES,
}
COVER_COLUMNS = {"cloud_total": 56, "lowest_amount": 57, "cloud_opaque": 79}
LOWEST_TYPE_COLUMN = 58
LAST_LOW_GENUS = 5  # cumulonimbus
FIRST_YEAR_IN_DEGREES = 1964

ZONE_PUNCH = list(b"-X")
PLUS_PUNCHED, MINUS_PUNCHED = b"{ABCDEFGHI", b"}JKLMNOPQR"  # the digits 0 to 9, with a sign
UNPUNCH = np.frombuffer(
    bytes.maketrans(PLUS_PUNCHED + MINUS_PUNCHED, b"0123456789" * 2), dtype=np.uint8
)


def _plain_numbers(card: Grid) -> Grid:
    """Rewrite overpunched digits and zone punches as signed numbers."""
    grid = card.copy()
    for field in NUMBERS.values():
        punched, cells = columns(card, field), columns(grid, field)
        negative = np.isin(punched, list(MINUS_PUNCHED)).any(1)
        cells[:] = UNPUNCH[punched]
        if field in TEMPERATURES.values():
            negative |= np.isin(punched[:, 0], ZONE_PUNCH)
            cells[negative & (cells[:, 1] == BLANK), 1] = ord("0")
            cells[negative, 0] = ord("-")
        else:
            cells[negative] = punched[negative]  # no other field has a sign: leave it unreadable
    ceiling = columns(grid, NUMBERS["ceiling"])
    ceiling[np.isin(ceiling, ZONE_PUNCH).all(1)] = list(str(UNLIMITED).encode())
    return grid


def _ends_with_a_field(lengths: Ints) -> Bools:
    """Cards whose last fields are missing are short, once their closing blanks are gone."""
    return np.isin(lengths, [13, *(f.last for f in NUMBERS.values()), 56, LOWEST_TYPE_COLUMN])


LAYOUT = Layout(
    "CD144",
    widths=(13, 120),
    clock={"year": Field(6, 7), "month": Field(8, 9), "day": Field(10, 11), "hour": Field(12, 13)},
    fields=NUMBERS,
    station=Field(1, 5),
    tidy=_plain_numbers,
    length=lambda line: len(line[:80].rstrip()),  # remarks may follow the card
    sound_lengths=_ends_with_a_field,
)


def sniff(head: str) -> bool:
    return LAYOUT.matches(head)


def read(document: Document, options: ReadOptions) -> Observations:
    found, grid = read_tape(document, options, LAYOUT)
    values = found.values
    values["ceiling"] = airways.ceiling(values["ceiling"], FOOT.to_si(100.0), UNLIMITED)
    values |= airways.rain_and_snow(values.pop("weather"))
    tenths = values["sea_level_pressure"]  # of a millibar, without the thousands
    values["sea_level_pressure"] = HECTOPASCAL.to_si(tenths / 10 + 1000 * (tenths < 5000))

    values |= {name: _cover(grid[:, column - 1]) for name, column in COVER_COLUMNS.items()}
    genus = _digits(UNPUNCH[grid[:, LOWEST_TYPE_COLUMN - 1]])
    values["cloud_type"] = airways.cloud_type(genus)
    values["cloud_low"] = values.pop("lowest_amount") * airways.flag(
        genus <= LAST_LOW_GENUS, np.isnan(genus)
    )
    _drop_compass_codes(found)
    return found


def _digits(characters: Grid) -> Floats:
    digit = characters - float(ord("0"))
    return np.where((digit >= 0) & (digit <= 9), digit, np.nan)


def _cover(characters: Grid) -> Floats:
    return np.where(np.isin(characters, ZONE_PUNCH), 10.0, _digits(characters))


def _drop_compass_codes(found: Observations) -> None:
    early = calendar.year_of(found.times) < FIRST_YEAR_IN_DEGREES
    calm = found.values["wind_speed"] == 0
    found.values["wind_direction"][early] = np.where(calm, 0, np.nan)[early]
    if early.any():
        found.dropped["wind_direction", "16-point code"] = int((early & ~calm).sum())
        found.warnings.append(
            f"{found.source}: before {FIRST_YEAR_IN_DEGREES} the wind direction is a 16-point code "
            "with no open table, so it is taken as missing."
        )
