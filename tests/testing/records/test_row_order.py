"""The order of stressing a row: what is proposed, and how what was done is held against it."""

import random
from datetime import UTC, date, datetime, timedelta
from types import SimpleNamespace
from uuid import uuid4

import pytest
from django.utils import timezone

from testing.field.pack import pack_of
from testing.methods.sheet import Reading
from testing.readings.actions import Sent, record_readings
from testing.records.row_order import Stressed, check_row, proposed, rows_of, turns_taken
from tests.site import Api, browser
from tests.testing.doubts.acts import write


def day(number):
    return date(2026, 3, number)


def statuses(row):
    return {check.id: check.status for check in check_row(row)}


def in_order(places, count):
    turns = {place: turn for turn, place in enumerate(places, 1)}
    return [Stressed(f"A-{n}", turns.get(n) and day(1), turns.get(n)) for n in range(1, count + 1)]


def names(anchors):
    places = [SimpleNamespace(name=n, chainage_m=along, level_m=up) for n, along, up in anchors]
    return [[each.name for each in row] for row in rows_of(places)]


def test_sloping_staggered_rows_are_told_apart_though_their_levels_overlap():
    chance = random.Random(1)
    rows = [
        [
            (f"{row}{n}", 2.5 * n + 1.25 * row, 0.2 * n - 2 * row + chance.gauss(0, 0.05))
            for n in range(30)
        ]
        for row in range(3)
    ]
    mixed = chance.sample([each for row in rows for each in row], 90)
    assert names(mixed) == [[name for name, *_place in row] for row in rows]


def test_a_row_ends_at_a_step_and_anchors_with_no_place_go_by_name():
    assert names([("a", 0, 0), ("b", 2, 0.75), ("c", 4, 1.51)]) == [["c"], ["a", "b"]]
    unplaced = [(name, None, None) for name in ("F1-1", "F1-2", "F1-2b", "F2-1")]
    assert names(unplaced) == [["F1-1", "F1-2", "F1-2b"], ["F2-1"]]


@pytest.mark.parametrize("count", range(2, 10))
def test_the_proposal_passes_at_every_step_from_either_end(count):
    row = list(range(1, count + 1))
    for order in (proposed(row), proposed(row[::-1])):
        assert sorted(order) == row
        for done in range(1, count + 1):
            assert statuses(in_order(order[:done], count)) == {"alternation": "pass"}


@pytest.mark.parametrize(
    ("order", "early"),
    [
        ([2, 4, 6, 1, 3, 5], ""),
        ([1, 3, 2, 5, 4], ""),
        ([1, 2], "A-2"),
        ([1, 2, 3, 4, 5, 6], "A-2, A-3, A-4, A-5"),
        ([6, 5, 1, 3], "A-5"),
    ],
)
def test_an_anchor_may_follow_its_neighbour_only_to_fill_a_gap(order, early):
    (found,) = check_row(in_order(order, 6))
    assert found.status == ("fail" if early else "pass")
    assert found.message.render().endswith(f"{early}.")


@pytest.mark.parametrize(
    ("days", "status"),
    [
        ([1, 2, 1, 2, 1], "pass"),
        ([1, 1, 1, 1, 1], "not_measured"),
        ([1, 2, 3, 4, 5], "fail"),
        ([None] * 5, "not_measured"),
    ],
)
def test_days_alone_may_show_the_order(days, status):
    row = [Stressed(str(n), each and day(each)) for n, each in enumerate(days)]
    assert statuses(row) == {"alternation": status}


def test_within_a_day_the_turns_count_or_else_the_clocks_if_all_have_one():
    def row(turns, hours):
        at = [hour and datetime(2026, 3, 1, hour, tzinfo=UTC) for hour in hours]
        return [Stressed("", day(1), *each) for each in zip(turns, at, strict=True)]

    assert turns_taken(row([7, 9, 8], [8, 9, 10])) == [1, 3, 2]
    assert turns_taken(row([7, None, 8], [10, 9, 8])) == [3, 2, 1]
    assert turns_taken(row([7, None, 8], [None, 9, 8])) == [1, 1, 1]


@pytest.mark.parametrize(
    ("days", "status"),
    [
        ([(1, 3), (2, 4)], "pass"),
        ([(1, 2), (2, 4)], "pass"),
        ([(1, 2), (3, 4)], "fail"),
        ([(1, 2, 3), (1, 4, 5)], "fail"),
        ([(1, 2), ()], "not_measured"),
        ([(1, 2), (1,)], "not_measured"),
    ],
)
def test_no_anchor_takes_a_stage_before_its_neighbour_has_the_one_below(days, status):
    row = [Stressed(str(n), stages=tuple(map(day, each))) for n, each in enumerate(days)]
    assert statuses(row)["stages_together"] == status


def test_the_order_comes_from_the_clocks_at_the_wall_and_never_from_typing_in_the_office(site):
    row = [site.anchor, *(site.add_anchor(f"A-{n}") for n in (2, 3))]
    noon = timezone.now().replace(hour=12) - timedelta(days=2)
    datum = {"step": 0, "minutes": 0, "load_kn": 60, "displacement_mm": 0}

    def taken():
        (found,) = Api(site.viewer).get("stressing-order/?project=WALL").json()["results"]
        assert [each["proposed"] for each in found["anchors"]] == [1, 3, 2]
        return [each["taken"] for each in found["anchors"]], found["checks"][0]["status"]

    for anchor in row:
        site.record(site.start(anchor), [datum])
    assert taken() == ([1, 1, 1], "not_measured")
    for minutes, anchor in enumerate(row):
        sent = Sent(uuid4(), Reading(**datum), taken_at=noon + timedelta(minutes=minutes))
        record_readings(site.engineer, site.start(anchor), [sent])
    assert taken() == ([1, 2, 3], "fail")
    page = browser(site.viewer).get("/projects/WALL/stressing-order/")
    assert "Stressed straight after a neighbour: A-2." in page.text
    write(site, "tensioning", row[1], stressed_on=timezone.localdate().isoformat())
    assert taken() == ([1, 3, 2], "pass")
    turns = [anchor["turn"] for anchor in pack_of(site.front)["anchors"]]
    assert turns == [[1, 3, "A-3"], [3, 3, ""], [2, 3, "A-2"]]
