"""Loggers' files, as far as their readings."""

from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from anchorsite.plain.inputs import InputError
from testing.monitoring.cell import Converter
from testing.monitoring.feeds import Candidate, Matcher, load_factor, readings_of
from testing.monitoring.logger_file import LoggerFile
from tests.testing.monitoring.cells import VIBRATING_WIRE

NAMES = ("A-1", "A-11", "3-N", "101")
MADRID = ZoneInfo("Europe/Madrid")
TEN = datetime(2026, 3, 13, 10, tzinfo=MADRID).timestamp()
TOA5 = """"TOA5","North","CR6","1","OS","CPU:wall.cr6","1","Hourly"
"TIMESTAMP","RECORD","PTemp","Hz(1)","Hz(2)","Therm"
"TS","RN","Deg C","Hz","Hz","ohm"
"","","Smp","Smp","Smp","Smp"
"""
WIRED = VIBRATING_WIRE | {"columns": "Hz(1); hz(2)", "temperature_column": "Therm"}
WIRED |= {"thermistor": True}


def read(text, cells=None, only=None, **choices):
    """The readings by anchor, and the flaws."""
    file = LoggerFile(text.encode(), MADRID, **choices)
    anchors = {name: Candidate(name, name, (cells or {}).get(name, {})) for name in NAMES}
    found = {}
    for feed in Matcher(file, [*anchors.values()]).feeds(anchors.get(only)):
        converter = Converter(feed.anchor.cell, 480)
        found[feed.anchor.name] = readings_of(file, feed, load_factor(feed, "kN"), converter)[1]
    return found, [flaw.render() for flaw in file.flaws.named]


@pytest.mark.parametrize(
    "text",
    [
        "taken_at,load_kn,temperature_c\n2026-03-13T09:00:00Z,470.5,10\n",
        "Muro norte\nDescargado el;14/03/2026\n\nFecha;Hora;Carga (kN);Temp. (ºC)\n"
        "13/03/2026;10:00;470,5;10,0\n",
        "No.\tTime\tLoad\tTemp\n\t\tkN\t°F\n7\t3/13/2026 10:00 AM\t470.5\t50\n",
        'Date Time (GMT+02:00),Force (N),Force max (N),Temp\n2026-03-13 11:00,"470,500",9,10\n',
        "Time,Load (kN),Temp\n,-,-\n2026-03-13 10:00,470.5,10\n",
        "Time,Anchor,Load,Temperature\n2026-03-13 10:00,a-1,470.5,10\n2026-03-13 10:00,A-11,9,9\n",
        "Time,A_11 (kN),A-11 temp,A_1_Avg,A-1 temp\n2026-03-13 10:00:00,9,9,470.5,10\n",
        '"TOA5","S"\n"TIMESTAMP","PTemp_C","Load_Avg","Temp_C"\n"TS","Deg C","kN","Deg C"\n'
        '"","Smp","Avg","Smp"\n"2026-03-13 10:00:00",30,470.5,10\n',
    ],
)
def test_one_reading_as_loggers_and_people_write_it(text):
    mark = {"decimal_mark": "."} if "470,500" in text else {}
    assert read(text, only="A-1", **mark) == ({"A-1": [[TEN, 470.5, 10]]}, [])


def test_each_row_that_cannot_be_read_is_named_and_blocks_no_other():
    rows = [
        '"2026-03-13 10:00:00",1,20,2400,2400,2221',
        '"2026-03-13 11:00:00",2,20,"NAN",2400,2221',
        '"2026-03-13 12:0',
        '"2026-03-13 13:00:00",4,20,2400,2400,"NAN"',
        '"2026-03-13 14:00:00",5,20,2400,-7999,2221',
        '"2026-03-13 15:00:00",6,20,2400,24\0\0\0,2221',
        '"2026-03-13 16:00:00",7,20,2400,0,2221',
        '"2026-02-30 17:00:00",8,20,2400,2400,2221',
        TOA5 + '"2026-03-13 18:00:00",0,20,2400,2450,2221',
        '"2026-03-13 19:00:00",1,20,2400,24',
    ]
    found, flaws = read(TOA5 + "\r\n".join(rows), {"A-1": WIRED})
    assert found["A-1"] == [
        [TEN, 496, 31.99, 2400, 2400],
        [TEN + 3 * 3600, 496, None, 2400, 2400],
        [TEN + 8 * 3600, 447.5, 31.99, 2400, 2450],
    ]
    assert sorted(flaw.partition(":")[0] for flaw in flaws) == [
        *("Row 10, column E", "Row 11, column D", "Row 12, column A", "Row 18"),
        *("Row 6, column D", "Row 7", "Row 9, column E"),
    ]


def test_loggers_that_share_column_names_are_told_apart_by_their_stations():
    text = TOA5 + '"2026-03-13 10:00:00",1,20,2400,2400,2221'
    assert read(text, {"A-1": WIRED, "A-11": WIRED})[0] == {}
    cells = {"A-1": WIRED | {"station": "South"}, "A-11": WIRED | {"station": "north"}}
    assert [*read(text, cells)[0]] == ["A-11"]
    assert read(text, cells, only="A-1")[0] == {}
    assert read("Time,A-11 (kN)\n2026-03-13 10:00,470\n", only="A-1")[0] == {}


def test_an_anchors_name_is_no_unit_and_a_spoilt_first_row_is_no_heading():
    found = read("Time,3-N,101\n2026-03-13 10:00,470,460\n")[0]
    assert found == {"3-N": [[TEN, 470, None]], "101": [[TEN, 460, None]]}
    found, flaws = read("Time,Load\nx,9\n2026-03-13 10:00,470\n2026-03-13 11:00,", only="A-1")
    assert found == {"A-1": [[TEN, 470, None]]}
    assert [flaw[:5] for flaw in flaws] == ["Row 2", "Row 4"]


def test_the_hour_that_comes_twice_keeps_both_readings():
    hours = ("01:30", "02:00", "02:30", "02:00", "02:30", "03:00")
    text = "Time,A-1\n" + "".join(f"2025-10-26 {hour},470\n" for hour in hours)
    times_s = [reading[0] for reading in read(text)[0]["A-1"]]
    assert [at_s - times_s[0] for at_s in times_s] == [1800 * n for n in range(6)]


@pytest.mark.parametrize(
    ("text", "cell", "refusal"),
    [
        ("Time,A-1\n01/02/2026,470\n01/03/2026,470\n", {}, "date_order"),
        ("Time\tA-1\n2026-03-13\t1.250\n", {}, "decimal_mark"),
        ("Time,A-1 (bar)\n2026-03-13,250\n", {}, "is in bar"),
        (TOA5 + '"2026-03-13 10:00:00",1,20,2400,2400,9', {"columns": "Hz(1)"}, "is in Hz"),
        (TOA5 + '"2026-03-13 10:00:00",1,20,2400,2400,9', WIRED | {"signal": "digits"}, "in Hz"),
        ("Step,A-1\n1,250\n", {}, "both a date"),
    ],
)
def test_what_could_be_misread_is_refused(text, cell, refusal):
    with pytest.raises(InputError, match=refusal):
        read(text, {"A-1": cell})
