from dataclasses import replace

import numpy as np
import pytest

from metyear.selection.matched import buildings
from tests.support import PLACE, synthetic_record

TIGHT = list(buildings.BUILDINGS).index("tight house")


def steady(dry_bulb):
    """A year that is dark, calm and overcast, at sea level."""
    record = synthetic_record(2001, 2001, place=replace(PLACE, elevation=0))
    values = dict.fromkeys(("ghi", "dni", "dhi", "wind_speed"), 0)
    values |= {"cloud_opaque": 10, "dry_bulb": dry_bulb}
    return replace(record, values={k: np.full(len(record), float(v)) for k, v in values.items()})


@pytest.mark.parametrize(("outside", "inside"), [(-10, 20), (40, 26)])
def test_steady_weather_gives_conductance_times_difference_less_gains(outside, inside):
    loads, house = buildings.simulate(steady(outside)), buildings.BUILDINGS["tight house"]
    watts = (house.fabric + house.leaks) * (inside - outside) - house.gains[0]
    # The sky and the film between air and mass account for the tolerance.
    assert (loads.heating - loads.cooling)[TIGHT] == pytest.approx(24 * watts / 1000, rel=0.08)


def test_mild_weather_needs_neither_heating_nor_cooling():
    loads = buildings.simulate(steady(19))
    assert not (loads.heating + loads.cooling)[TIGHT].any()


def test_in_the_cold_nearly_all_stored_heat_saves_heating():
    heating, cooling = buildings.carry_over(buildings.simulate(steady(-10)))
    stored = buildings.BUILDINGS["tight house"].capacity / 1000
    assert (-heating[TIGHT] / stored) == pytest.approx(0.95, abs=0.05)
    assert not cooling[TIGHT].any()


def test_stretches_side_by_side_agree_with_one_long_run(monkeypatch):
    record = synthetic_record(2001, 2001)
    stretched = buildings.simulate(record)
    monkeypatch.setattr(buildings, "STRETCH", 365)
    whole = buildings.simulate(record)
    assert stretched.heating.sum(1) == pytest.approx(whole.heating.sum(1), rel=0.002)
    assert stretched.cooling.sum(1) == pytest.approx(whole.cooling.sum(1), rel=0.002)


@pytest.mark.parametrize(("outside", "helps"), [(5, False), (20, True), (30, False)])
def test_airing_cools_only_in_mild_weather(monkeypatch, outside, helps):
    office = list(buildings.BUILDINGS).index("aired office")
    aired = buildings.simulate(steady(outside))
    monkeypatch.setattr(buildings, "_STACKED", buildings._STACKED._replace(airing=0))
    shut = buildings.simulate(steady(outside))
    if helps:
        assert aired.cooling[office].sum() < shut.cooling[office].sum() / 2
    else:
        assert aired.mass_after[office] == pytest.approx(shut.mass_after[office])
