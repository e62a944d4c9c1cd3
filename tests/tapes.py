"""Files in the old formats, set line by line from their specifications and not by our writers."""

from datetime import datetime, timedelta
from math import cos, pi

from metyear.formats.base import Document, ReadOptions
from metyear.formats.reading import read_document


def read(lines, **options):
    data = lines if isinstance(lines, bytes) else "\n".join(lines).encode()
    return read_document(Document("weather.txt", data), ReadOptions(**options))


def card(width, fields, fill=" "):
    """A line with each text starting at its column, counted from 1."""
    line = fill * width
    for column, text in fields.items():
        line = line[: column - 1] + text + line[column - 1 + len(text) :]
    return line


def stamps(year=1990, count=8760, first_hour=0):
    return [datetime(year, 1, 1) + timedelta(hours=first_hour + i) for i in range(count)]


def fahrenheit(time):
    """Whole degrees, lowest at 03:00 and in January."""
    day = time.timetuple().tm_yday
    return round(60 - 15 * cos(2 * pi * (day - 15) / 365) - 9 * cos(pi * (time.hour - 3) / 12))


def ending(time):
    """The date and the hour from 1 to 24."""
    start = time - timedelta(hours=1)
    return start, start.hour + 1


def cd144(time, station="76679", changes=None):
    dry = fahrenheit(time)
    fields = {1: f"{station}{time:%y%m%d%H}---", 24: "00000000", 32: "0132", 36: f"{dry - 12:03}"}
    fields |= {39: "2708", 43: "2300", 47: f"{dry:03}{dry - 6:03}", 56: "643", 79: "4"}
    return card(80, fields | (changes or {}))


def try_card(time, station="13874", changes=None):
    dry = fahrenheit(time)
    fields = {1: f"{station}{dry:03}{dry - 5:03}{dry - 12:03}27000829000", 26: "06"}
    return card(80, fields | {60: " " * 10, 70: f"{time:%Y%m%d%H} "} | (changes or {}), "9")


def tmy2(time, changes=None):
    day, hour = ending(time)
    tenths = round((fahrenheit(time) - 32) * 50 / 9)
    sun = max(0, 400 - 100 * abs(hour - 13))
    fields = {1: f" {day:%y%m%d}{hour:02}00000000", 18: f"{sun:04}A4{sun:04}A4{sun // 2:04}A4"}
    fields |= {60: "06A704A7", 68: f"{tenths:04}A7{tenths - 70:04}A7", 85: "0980A7270A7041A7"}
    return card(142, fields | {107: "77777A70"} | (changes or {}), "9")


ATLANTA = " 13874 ATLANTA                GA  -5 N 33 39 W  84 26   315"


def wyec2(time, changes=None):
    day, hour = ending(time)
    tenths = round((fahrenheit(time) - 32) * 50 / 9)
    sun = max(0, 1440 - 360 * abs(hour - 13))
    fields = {1: f"13874A{day:%y%m%d}{hour:02}", 19: f"{sun:4}  {sun:4}  {sun // 2:4}", 60: "7777"}
    fields |= {75: "00000000", 84: " 9800", 90: f"{tenths:4} {tenths - 70:4} 270   41  6  4 0"}
    return card(116, fields | (changes or {}))


def tmy1978(time, changes=None):
    day, hour = ending(time)
    tenths = round((fahrenheit(time) - 32) * 50 / 9)
    sun = max(0, 1440 - 360 * abs(hour - 12))
    fields = {1: f"13874{day:%y%m%d}{hour:02}00{hour - 1:02}35{2 * sun:04}", 54: f"2{sun:04}"}
    fields |= {24: f"7{sun:4}" if sun else "99999", 71: f"{hour % 24:02}7777", 86: "0" * 8}
    fields |= {99: f" 9800{tenths:4}{tenths - 70:4}270  410604", 124: " " * 9}
    return card(132, fields | (changes or {}), "9")


def measured(time, changes=None):
    day, hour = ending(time)
    celsius, sun = (fahrenheit(time) - 32) / 1.8, max(0, 400 - 100 * abs(hour - 12))
    text = f"{hour:2}{day.day:2}{day.month:2}{day.year}{celsius:10.1f}{0.6:10.2f}{1003.6:10.1f}"
    return card(80, {1: f"{text}{sun:9}.{4.5:10.1f}{273:9}.{0.3:10.1f}"} | (changes or {}))


def model_weather(time, changes=None):
    dry = fahrenheit(time)
    text = f"{time:%m%d%H} {dry:3} {dry - 12:3} {dry - 5:2}  63  8 27 28.71  6"
    return card(60, {1: f"{text} 200.5 100.0  30.2 130.2"} | (changes or {}))


# By format: the line for a time, and the hour of a year's first line.
LINES = {
    "tmy2": (tmy2, 1),
    "wyec2": (wyec2, 1),
    "tmy": (tmy1978, 1),
    "try": (try_card, 0),
    "cd144": (cd144, 0),
    "measured": (measured, 1),
    "model-weather": (model_weather, 0),
}


def lines_of(format, count=8760, year=1990):
    line, first_hour = LINES[format]
    return [ATLANTA] * (format == "tmy2") + [line(t) for t in stamps(year, count, first_hour)]
