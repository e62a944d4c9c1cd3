import openpyxl
import pytest

from metyear.core.errors import MetyearError
from metyear.formats.tabular.sheets import SheetRow, parse_number, read_sheet


@pytest.fixture
def sheet(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "sheet.csv").write_bytes(text.encode(encoding))
        return read_sheet(tmp_path / "sheet.csv")

    return read


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("12.5", 12.5),
        (" 12,5 ", 12.5),
        ("−3.2", -3.2),
        ("(3.2)", -3.2),
        ("3.2-", -3.2),
        ("1.25E+2", 125),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1\xa0234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("1,234,567", 1234567),
        ("0,125", 0.125),
        ("39.833", 39.833),
        ("１２", 12),
    ],
)
def test_numbers_as_people_write_them(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    "text", ["", "-", ".", "nan", "inf", "1e999", "1_0", "1,23,4", "12 5", "1,234"]
)
def test_what_is_not_plainly_a_number_is_refused(text):
    with pytest.raises(MetyearError):
        parse_number(text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_sheet_from_a_european_spreadsheet(sheet, encoding):
    rows = sheet(
        "Our stations;;;;\r\n;;;;\r\nID; Name ;Latitude;UTC Offset;\r\n"
        '03017;"Zürich; Fluntern";47,378;1;\r\n;;;;\r\nno;=Oslo;59,9;1;\r\n',
        encoding,
    )
    assert rows == [
        SheetRow(
            4, {"id": "03017", "name": "Zürich; Fluntern", "latitude": "47.378", "utc_offset": "1"}
        ),
        SheetRow(6, {"id": "no", "name": "=Oslo", "latitude": "59,9", "utc_offset": "1"}),
    ]


@pytest.mark.parametrize(
    "text",
    [
        'month,dry_bulb,pressure\n1,2.5,"83,500"',
        "month;dry_bulb;pressure\n1;2,5;83.500",
        "latitude;pressure\n47,378;83.500",
    ],
)
def test_the_other_cells_show_what_a_lone_mark_means(sheet, text):
    assert parse_number(sheet(text)[0].cells["pressure"]) == 83500


def test_a_unit_stays_in_the_name(sheet):
    assert sheet("Month,Dry bulb (°F),dewPoint\n1,30")[0].cells == {
        "month": "1",
        "dry_bulb_f": "30",
        "dew_point": "",
    }


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,name\na,Denver, CO\n", "line 2: there are more cells"),
        ("id,ID\na,b\n", "2 columns named 'id'"),
    ],
)
def test_cells_that_could_be_misread_are_refused(sheet, text, cause):
    with pytest.raises(MetyearError, match=cause):
        sheet(text)


def test_a_workbook_keeps_the_leading_zeros_that_it_shows(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    stations = book.create_sheet("Stations")
    stations.append(["id", "latitude"])
    stations.append([3017, 39.833])
    stations["A2"].number_format = "00000"
    book.save(tmp_path / "stations.xlsx")
    assert read_sheet(tmp_path / "stations.xlsx") == [
        SheetRow(2, {"id": "03017", "latitude": "39.833"})
    ]
