import pytest

from metyear.analysis.design import design_conditions
from metyear.formats.energyplus.design_header import design_line
from metyear.record.year import read_year
from tests.energyplus_files import EPWS
from tests.support import synthetic_record

CHICAGO = next(path for path in EPWS if "Chicago" in path.name)


def labelled(line):
    """The fields of a line, under the names that EnergyPlus's own statistics file gives them."""
    statistics = CHICAGO.with_suffix(".stat").read_text(encoding="latin-1").splitlines()
    names = [
        name for row in statistics if "\tDesign Stat" in row for name in row.strip().split("\t")
    ]
    return dict(zip(names, line.split(",")[4:], strict=True))


def test_each_field_is_where_energyplus_has_it():
    design = design_conditions(synthetic_record(2001, 2008))
    fields = labelled(design_line(design))
    expected = {
        "DB990": design["heating"][1]["dry_bulb"],
        "DB_DP996": design["humidification"][0]["dry_bulb"],
        "WS010c": design["winter_wind"][1]["wind_speed"],
        "WD_DB996": design["heating_wind"]["direction"],
        "DBR": design["daily_range"],
        "WB_DB010": design["cooling"][1]["wet_bulb"],
        "WB004": design["evaporation"][0]["wet_bulb"],
        "WS_DB004": design["cooling_wind"]["speed"],
        "HR_DP020": design["dehumidification"][2]["humidity_ratio"],
        "EN010": design["enthalpy"][1]["enthalpy"],
        "WS025": design["strong_winds"][1],
        "DBmax_mean": design["annual_maximum"]["mean"],
        "DBmin_stddev": design["annual_minimum"]["sd"],
        "DBmin20years": design["annual_minimum"]["returns"][2],
    }
    assert {name: float(fields[name]) for name in expected} == expected


def test_one_year_of_chicago_comes_near_its_published_line():
    published = CHICAGO.read_text(encoding="latin-1").splitlines()[1]
    line = design_line(design_conditions(read_year(CHICAGO)))
    assert [line.split(",")[i] for i in (4, 20, 53)] == ["Heating", "Cooling", "Extremes"]
    assert "too few years" in line
    ours, theirs = labelled(line), labelled(published)
    assert ours["DBmin_stddev"] == ""
    for name in ("DB996", "DB004", "WB_DB004", "WB010", "DP010", "HR_DP010", "DBR", "WS025"):
        # A typical year is only a sample of the years that ASHRAE used.
        assert float(ours[name]) == pytest.approx(float(theirs[name]), abs=1.6)
