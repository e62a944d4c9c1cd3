"""Raw agency files to EnergyPlus, with position, files and years as the only config."""

import pvlib
import pytest

from benchmarks import energyplus
from benchmarks.stations import STATIONS
from tests.workflow.projects import Project

# Mean dry bulb in the published 1991-2020 normals (NOAA, KNMI). The records here are of other
# years, and NOAA's means are of daily maximum and minimum, so they agree only roughly.
NORMALS = {"denver": 10.6, "leadville": 2.0, "de-bilt": 10.5}


def test_denver_leadville_and_de_bilt_build_and_run(reference_data, tmp_path):
    project = Project(tmp_path / "real")
    project.config = {"stations": {}}
    for name in NORMALS:
        station = STATIONS[name]
        project.config["stations"][name] = {
            **station.facts,
            "files": str(reference_data / station.files),
            "years": f"{station.years[0]}-{station.years[-1]}",
        }
    project.build()

    for name, normal in NORMALS.items():
        epw = project.folder / f"results/sites/{name}/{name}.epw"
        hours, header = pvlib.iotools.read_epw(epw)
        assert hours["temp_air"].mean() == pytest.approx(normal, abs=1)
        standard = pvlib.atmosphere.alt2pres(header["altitude"])
        assert hours["atmospheric_pressure"].mean() == pytest.approx(standard, rel=0.015)
        messages = energyplus.run(epw.read_bytes(), energyplus.HOUSE.read_bytes(), tmp_path)
        assert not energyplus.complaints(messages)
