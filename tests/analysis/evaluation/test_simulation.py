from pathlib import Path

import numpy as np
import pvlib
import pytest

from metyear.analysis.evaluation.house import exposure
from metyear.analysis.evaluation.judge import LongTerm, evaluate
from metyear.analysis.evaluation.measures import YEAR
from metyear.analysis.evaluation.system import Forcing, State
from metyear.core import calendar
from metyear.core.errors import MetyearError
from metyear.record.year import read_year
from tests.support import synthetic_record, synthetic_year


def annual(year, **settings):
    measures = evaluate(year, year, **settings).measures
    return {key: measure.built[YEAR] for key, measure in measures.items()}


@pytest.mark.parametrize("storage", [10, 75, 1000])
def test_months_side_by_side_give_what_one_unbroken_run_does(storage):
    long_term = LongTerm.of(synthetic_record(2001, 2002, mean=14), storage)
    system, run = long_term.system, long_term.run
    forcing = np.stack(system.forcing(exposure(long_term.weather))).reshape(6, -1)
    first, last = 200, 470  # across months and a new year
    state, total = State(*run.start[first]), np.zeros(8)
    for now in forcing.T[24 * first : 24 * last]:
        state, flows = system.step(state, Forcing(*now))
        total += flows
    np.testing.assert_allclose(
        np.sum(run.flows, axis=1, where=_days(first, last)), total, rtol=2e-3
    )
    np.testing.assert_allclose(run.end[last - 1], state, atol=0.1)


def _days(first, last):
    return (np.arange(2 * calendar.DAYS) >= first) & (np.arange(2 * calendar.DAYS) < last)


@pytest.mark.parametrize("storage", [10, 75, 1000])
@pytest.mark.parametrize("mean", [-25, 12, 32])
def test_the_tanks_energy_balance_closes(storage, mean):
    year = synthetic_year(mean=mean)
    judged = evaluate(year, year, storage)
    system, run = judged.long_term.system, judged.long_term.run
    net = run.flows.collected - run.flows.tank_loss
    net -= run.flows.solar_heating + run.flows.solar_firing
    water = system.area * storage * 4.19
    np.testing.assert_allclose(net, water * (run.end - run.start)[:, 0], atol=1e-3)
    assert sum(judged.tank_balance.values()) == pytest.approx(0, abs=1e-9)
    assert abs(judged.tank_balance["Kept"]) < 1e-3 * judged.tank_balance["Collected"]
    assert np.min(run.flows.collected) > -1e-6
    assert run.end[:, 0].max() <= 100
    assert 17.99 < run.end[:, 1].min() <= run.end[:, 1].max() < 25.01


def test_a_smaller_tank_meets_less_of_the_load():
    """As in the SERI report's section 4.6, which halves and quarters it."""
    year = synthetic_year(mean=15)
    full, half, quarter = (annual(year, storage=storage) for storage in (75, 37.5, 18.75))
    for share in ("F-HTG", "F-CLG"):
        assert full[share] > half[share] > quarter[share]


@pytest.mark.parametrize("storage", [0, 5000, float("nan")])
def test_an_impossible_tank_is_refused(storage):
    with pytest.raises(MetyearError, match="from 10 to 1000"):
        annual(synthetic_year(), storage=storage)


# The report's long-term means are for 1953-75, with its own radiation data. Only later typical
# years are at hand, and they differ from those by up to 6% in radiation alone.


def test_miami_comes_near_the_seri_reports_table_c4():
    found = annual(read_year(Path(pvlib.__file__).parent / "data" / "12839.tm2"))
    printed = {"HTILT": 6.403, "QU": 2.154, "QAC": 90.34, "QLAT": 43.31, "TBAR": 82.46}
    printed |= {"FDIF": 0.452, "RBAR": 1.049, "FCOL": 0.336, "F-HTG": 1.0, "COP": 0.632}
    assert {key: found[key] for key in printed} == pytest.approx(printed, rel=0.1)


def test_albuquerque_comes_near_the_seri_reports_table_c1(reference_data):
    found = annual(read_year(reference_data / "doe2" / "albuquerque.epw"))
    printed = {"HTILT": 8.525, "QU": 2.991, "QAUXH": 21.10, "QLH": 56.12, "TBAR": 69.42}
    printed |= {"RBAR": 1.127, "FCOL": 0.351, "F-HTG": 0.624, "COP": 0.678}
    assert {key: found[key] for key in printed} == pytest.approx(printed, rel=0.05)
