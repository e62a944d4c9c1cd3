"""The record of the Oklahoma City Model Weather data base (its Table 5.15).

Hours are 0 to 23 in standard time. It states neither year nor position.
"""

from metyear.core.observations import Observations
from metyear.core.units import BTU_PER_HOUR_SQUARE_FOOT, FAHRENHEIT, INCH_OF_MERCURY, KNOT
from metyear.formats.base import Document, ReadOptions
from metyear.formats.fixed_width import Field
from metyear.formats.tape import Layout, read_tape

LAYOUT = Layout(
    "Oklahoma Model Weather",
    widths=(36, 60),
    clock={"month": Field(1, 2), "day": Field(3, 4), "hour": Field(5, 6)},
    fields={
        "dry_bulb": Field(8, 10, unit=FAHRENHEIT),
        "dew_point": Field(12, 14, unit=FAHRENHEIT),
        "wet_bulb": Field(16, 17, unit=FAHRENHEIT),
        "relative_humidity": Field(19, 21),
        "wind_speed": Field(23, 24, unit=KNOT),
        "wind_direction": Field(26, 27, 10),
        "pressure": Field(29, 33, unit=INCH_OF_MERCURY),
        "cloud_total": Field(35, 36),
        "dni": Field(38, 42, unit=BTU_PER_HOUR_SQUARE_FOOT),
        "direct_horizontal": Field(44, 48, unit=BTU_PER_HOUR_SQUARE_FOOT),
        "dhi": Field(50, 54, unit=BTU_PER_HOUR_SQUARE_FOOT),
        "ghi": Field(56, 60, unit=BTU_PER_HOUR_SQUARE_FOOT),
    },
    wraps=True,
)


def sniff(head: str) -> bool:
    return LAYOUT.matches(head)


def read(document: Document, options: ReadOptions) -> Observations:
    found, _ = read_tape(document, options, LAYOUT)
    # Both follow from other fields, and two columns are too few for a wet bulb below −9 °F.
    del found.values["direct_horizontal"], found.values["wet_bulb"]
    return found
