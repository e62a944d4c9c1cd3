"""A site beside its targets: what was asked for, what was reached, and the site's own record."""

from metyear import solar
from metyear.core.files import Row
from metyear.core.normals import ELEMENTS, Normals
from metyear.core.place import Place
from metyear.core.weather import Weather
from metyear.record.normals import monthly_normals
from metyear.synthesis.adjust import adjust
from metyear.synthesis.relocate import on_clock_of, relocate

DECIMALS = 3


def targets_table(source_year: Weather, normals: Normals, achieved_year: Weather) -> list[Row]:
    """A row for each month of each element that has a target, in SI units."""
    names = [name for name in ELEMENTS if name in normals]
    columns = {
        "source": monthly_normals(source_year, normals.mean_of, names),
        "target": normals,
        "achieved": monthly_normals(achieved_year, normals.mean_of, names),
    }
    return [
        {"month": month + 1, "element": name, "unit": ELEMENTS[name]}
        | {
            column: round(float(means[name][month]), DECIMALS) if name in means else None
            for column, means in columns.items()
        }
        for name in names
        for month in range(12)
    ]


def transfer_record(record: Weather, place: Place, normals: Normals | None) -> Weather:
    """A station's whole record as the site would have had it.

    Every year gets the same correction, so the long-term means are the `normals` while the years
    keep their differences. Gaps stay gaps.
    """
    record = on_clock_of(record, place)
    moved = relocate(record, place)
    adjusted = solar.refit_radiation(record, adjust(moved, normals) if normals else moved)
    if normals and "ghi" in normals:
        return solar.scale_radiation(adjusted, normals["ghi"])
    return adjusted
