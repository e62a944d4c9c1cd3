"""What a user of each peer would write to turn an hourly CSV into a typical-year EPW.

The peers' own interpreter runs this, in a folder that `benchmarks.peers` has prepared. It reads
record.csv and place.json, and writes year.epw and months.json (the year chosen for each month).
Given several folders, it times them all in a warm pool of two processes.
"""

import json
import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path


def pyweatherfiles(place):
    from pyweatherfiles import TMYGenerator
    from pyweatherfiles.hourly_epw_converter import HourlyEPWConverter

    columns = {f"col_{name}": name for name in ("temp", "dew", "wind", "ghi", "dni")}
    generator = TMYGenerator("record.csv", weighting_method="tmy3", save_session=False, **columns)
    generator.generate_tmy().export_tmy("year.csv")
    converter = HourlyEPWConverter("year.csv", "template.epw", **columns)
    if not converter.transform_to_epw(converter.df, "year.epw"):
        raise RuntimeError("its converter wrote no EPW")
    return generator.selected_months


def weather_file_builder(place):
    import pandas as pd
    from weather_file_builder import station_table_to_tmy_epw

    table = pd.read_csv("record.csv", index_col="time", parse_dates=True)
    report = station_table_to_tmy_epw(
        table,
        place,
        (table.index[0].year, table.index[-1].year),
        "year.epw",
        timestamp_label="start",
        table_utc_offset=place["utc_offset"],
        min_years=5,  # the least that its own app accepts
    )
    return report.selection.months


def build(folder):
    os.chdir(folder)
    peer = {"pyweatherfiles": pyweatherfiles, "weather-file-builder": weather_file_builder}
    months = peer[sys.argv[1]](json.loads(Path("place.json").read_text(encoding="utf-8")))
    years = [int(months[month]) for month in range(1, 13)]
    Path("months.json").write_text(json.dumps(years), encoding="utf-8")


if __name__ == "__main__":
    if folders := sys.argv[2:]:
        with ProcessPoolExecutor(2) as pool:
            list(pool.map(build, folders[:2]))  # warms both processes
            started = time.perf_counter()
            list(pool.map(build, folders))
            Path("seconds.txt").write_text(str(time.perf_counter() - started), encoding="utf-8")
    else:
        build(".")
