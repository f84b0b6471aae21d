"""Storing a series, its alarms, and where it shows."""

from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from anchorsite.models import AuditEvent
from designs.models import Project
from testing.models import CellDay, LoadCell
from testing.monitoring import actions
from testing.monitoring.watching import follow_new_limits, report_silences
from testing.protocol import actions as protocol
from testing.protocol.design import design_of, fingerprint
from testing.records.actions import close_nonconformity
from tests.reports.documents.pdfs import download
from tests.reports.exports.test_exports_archive import empty_the_installation, export, upload
from tests.site import Api, browser, user
from tests.testing.doubts.acts import accepted, said, write
from tests.testing.monitoring.cells import VIBRATING_WIRE, daily, monitoring, noon, send, stored


def approve(site, **rules):
    draft = protocol.save_draft(site.engineer, site.project, rules)
    protocol.approve(
        site.supervisor, draft, fingerprint(draft, design_of(draft)), "Seen.", acknowledged=True
    )


def condition(site):
    return monitoring(site)["anchors"][0]["condition"]


def test_each_reading_has_its_outcome_and_sending_again_changes_nothing(site):
    Project.objects.update(time_zone="Europe/Madrid")
    first = {"taken_at": "2025-07-01T12:00:00", "load_kn": 470, "temperature_c": 21.5}
    batch = [
        {"taken_at": "2025-07-02T00:00:00.25Z", "load_kn": -0.4},
        first,
        {"taken_at": "2025-07-01T10:00:00Z", "load_kn": 470},
        first | {"load_kn": 460},
        first | {"load_kn": "470"},
        first | {"load_kn": -7999},
        first | {"taken_at": "1990-01-01T00:00:00"},
        first | {"taken_at": noon(-3).isoformat()},
        first | {"taken_at": 5},
        {"taken_at": "2025-07-03", "gauges": [2400]},
        None,
    ]
    outcomes = send(site, batch)
    assert outcomes[:4] == ["stored", "stored", "duplicate", "conflict"]
    keys = ["load_kn"] * 2 + ["taken_at"] * 3 + ["gauges", "Must be a JSON object."]
    assert [reason.partition(":")[0] for reason in outcomes[4:]] == keys
    before = [*CellDay.objects.values()], AuditEvent.objects.filter(action__contains="cell").count()
    assert send(site, batch)[:4] == ["duplicate"] * 3 + ["conflict"]
    events = AuditEvent.objects.filter(action__contains="cell")
    assert ([*CellDay.objects.values()], events.count()) == before

    client = Api(site.viewer)
    page = client.get(f"anchors/{site.anchor.pk}/loads/?page_size=1").json()
    assert page["results"] == [first | {"taken_at": "2025-07-01T10:00:00Z"}]
    page = client.client.get(page["next"]).json()
    assert ([row["load_kn"] for row in page["results"]], page["next"]) == ([-0.4], None)
    assert "460 kN" in browser(site.viewer).get(reverse("anchor-loads", args=[site.anchor.pk])).text


def test_a_lasting_loss_raises_one_doubt_and_another_only_if_it_deepens(site):
    accepted(site)
    send(site, daily([470, 0, 470, 470, 380, 380], 20))
    assert (site.status(), condition(site)) == ("accepted", "unconfirmed")
    send(site, daily([380], 19))
    (message,) = said(site)
    assert f"From {noon(21):%Y-%m-%d} to {noon(19):%Y-%m-%d}" in message
    assert "below the alarm of 384 kN, down to 380 kN" in message
    assert (site.status(), condition(site)) == ("awaiting_review", "alarm")

    close_nonconformity(site.supervisor, site.anchor.nonconformities.get(), "The wall has moved.")
    send(site, daily([356.1] * 5, 14))
    assert (site.status(), condition(site)) == ("accepted", "alarm")
    send(site, daily([356] * 3, 11))
    assert "down to 356 kN" in said(site)[0]
    send(site, daily([100] * 3, 8))
    (message,) = said(site)
    assert "down to 100 kN" in message

    # Coming back is no supervisor's word.
    send(site, daily([470] * 8))
    assert (site.status(), condition(site)) == ("awaiting_review", "within")
    assert [*site.anchor.nonconformities.values_list("breached", flat=True)] == [False, False]


@pytest.mark.any_database
def test_a_tighter_alarm_judges_the_present_and_not_the_past(site):
    accepted(site)
    send(site, daily([470] * 3 + [420] * 3 + [470] * 3 + [540] * 3))
    approve(site, alarm_low_percent=90, alarm_high_percent=110)
    assert site.status() == "accepted"
    follow_new_limits()
    (message,) = said(site)
    assert "above the alarm of 528 kN, up to 540 kN" in message


@pytest.mark.any_database
def test_a_spell_that_was_over_before_its_download_is_still_told(site):
    accepted(site)
    send(site, daily([0] * 5 + [470] * 3 + [300] * 3 + [470] * 3))
    (message,) = said(site)
    assert "down to 300 kN" in message


@pytest.mark.any_database
@pytest.mark.parametrize("mend", ["calibration", "putting back"])
def test_an_alarm_closed_as_a_slip_is_raised_again_if_the_mended_loads_show_it(site, mend):
    accepted(site)
    actions.save_cell(site.engineer, site.anchor, VIBRATING_WIRE | {"factor": -0.1})
    send(site, [{"taken_at": noon(days).isoformat(), "gauges": [2400]} for days in range(3)])
    withdrawal = site.engineer, site.anchor, noon(9).date(), noon(0).date(), "A slip."
    if mend == "putting back":
        actions.withdraw_loads(*withdrawal)
    close_nonconformity(site.supervisor, site.anchor.nonconformities.get(), "Wrong readings.")
    assert site.status() == "accepted"
    if mend == "putting back":
        actions.withdraw_loads(*withdrawal, put_back=True)
    else:
        actions.save_cell(site.engineer, site.anchor, VIBRATING_WIRE | {"factor": -0.3}, "A slip.")
    (message,) = said(site)
    assert f"down to {372 if mend == 'calibration' else 124} kN" in message


def test_withdrawn_readings_stay_out_of_later_downloads_and_can_be_put_back(site):
    accepted(site)
    wrong = daily([470, 47, 47, 47])
    send(site, wrong)
    days = noon(2).date(), noon(0).date()
    assert actions.withdraw_loads(site.engineer, site.anchor, *days, "In tonnes.") == 3
    assert send(site, wrong) == ["duplicate"] * 4
    assert send(site, daily([461])) == ["stored"]
    assert (site.status(), condition(site)) == ("awaiting_review", "within")
    assert actions.withdraw_loads(site.engineer, site.anchor, *days, "No.", put_back=True) == 2
    assert [row["load_kn"] for row in stored(site)] == [470, 47, 47, 461]


@pytest.mark.any_database
def test_a_mended_calibration_mends_the_loads_and_a_new_cell_leaves_them(site):
    def save(reason="", **sheet):
        body = {"data": VIBRATING_WIRE | sheet, "reason": reason}
        return Api(site.engineer).post(f"anchors/{site.anchor.pk}/load-cell/", body)

    assert save().json() == {"data": VIBRATING_WIRE}
    raw = [{"taken_at": noon(days).isoformat(), "gauges": [2400]} for days in (2, 1)]
    send(site, raw[:1])
    assert "needs a reason" in save(factor=-0.38).text
    assert "Check its signs" in save("A slip.", factor=0.38).text
    assert stored(site)[0]["load_kn"] == 496
    save("A slip.", factor=-0.38)
    actions.retire_cell(site.engineer, site.anchor, "Flooded.")
    save(zero=6900)
    assert send(site, raw) == ["taken_at: This is before the cell was installed.", "stored"]
    assert [row["load_kn"] for row in stored(site)] == [471.2, 456]
    assert "Gauge factor, G" in browser(site.viewer).get(site.anchor.get_absolute_url()).text


@pytest.mark.parametrize(
    ("apart_days", "cell", "allowed_days"),
    [(1, {}, 3), (7, {}, 21), (1, {"silent_after_days": 40}, 40)],
)
@pytest.mark.any_database
def test_a_cell_is_silent_after_its_own_time_and_is_reported_once(
    site, apart_days, cell, allowed_days
):
    actions.save_cell(site.engineer, site.anchor, cell)
    send(site, daily([470] * 15, allowed_days + 1)[::apart_days])
    assert LoadCell.objects.get().silent_at == noon(1)
    reports = AuditEvent.objects.filter(action="load_cell.silent")
    report_silences()
    report_silences()
    assert (condition(site), reports.count()) == ("silent", 1)
    assert "Load cells that are silent" in browser(site.viewer).get("/projects/WALL/overview/").text
    send(site, daily([470]))
    report_silences()
    assert (condition(site), reports.count()) == ("within", 1)


@pytest.mark.any_database
def test_overlapping_files_are_stored_once_and_an_export_reads_back(site):
    other, client = site.add_anchor("A-2"), browser(site.engineer)

    def submit(text, address="/projects/WALL/monitoring/import/"):
        return client.post(address, {"file": SimpleUploadedFile("a.csv", text.encode())})

    head = "Time,A-1 (t),A-2,<b>Battery\n"
    submit(head + "2025-05-01 10:00,48,470,12\n2025-05-02 10:00,48,470,12\n")
    page = submit(head + "2025-05-02 10:00,48,460,12\n2025-05-03 10:00,48,NAN,12\n")
    counts = [dict(each.counts) for each in page.context["taken"]]
    assert counts == [{"duplicate": 1, "stored": 1}, {"conflict": 1}]
    for words in ("Row 2, column C: Another value", "Row 3, column C: “NAN”", "&lt;b&gt;Battery"):
        assert words in page.text
    assert [row["load_kn"] for row in stored(site)] == [470.7192] * 3
    assert "Nothing says whose" in submit("Time,Load\n2025-05-01 10:00,470\n").text

    exported = client.get(reverse("export-loads", args=[site.anchor.pk]), {"format": "csv"})
    actions.withdraw_loads(site.engineer, other, noon(9999).date(), noon(0).date(), "Another's.")
    submit(exported.getvalue().decode(), reverse("import-anchor-loads", args=[other.pk]))
    assert stored(site, other) == stored(site)


def test_the_chart_the_wall_and_the_report_show_a_loss_before_its_alarm(site):
    accepted(site)
    actions.save_cell(site.engineer, site.anchor, {"serial": "<b>7"})
    readings = daily([470 - day / 2 for day in range(100)])
    send(site, [each | {"temperature_c": 10 + n % 7} for n, each in enumerate(readings)])
    crosses_on = noon(-73).date()
    (row,) = monitoring(site)["anchors"]
    assert (row["condition"], row["load_kn"], site.status()) == ("nearing", 420.5, "accepted")
    assert row["crosses_on"] in (str(crosses_on), str(crosses_on + timedelta(1)))

    client = browser(site.viewer)
    charts = client.get(reverse("anchor-charts", args=[site.anchor.pk])).json()["charts"]
    assert [chart["figure"]["layout"]["xaxis"]["type"] for chart in charts] == ["date", "log"]
    for chart in charts:
        drawn = {
            trace["name"].partition(" on ")[0]: trace["y"] for trace in chart["figure"]["data"]
        }
        assert (drawn["Load cell &lt;b&gt;7"][-1], drawn["Alarm, 384 kN"]) == (420.5, [384, 384])
        assert drawn["Trend, at an alarm"][-1] == pytest.approx(384, abs=0.5)
    wall = client.get("/projects/WALL/overview/?show=residual_load").text
    assert "A-1 · Heading for an alarm · 420.5 kN, 88 %" in wall

    # A cell that reads well does not answer a lift-off that does not.
    write(site, "residual_load", load_kn=300)
    period = {"first": noon(10).date(), "last": noon(0).date()}
    report = download(site.viewer, "monitoring-report", "WALL", **period)
    for words in ("Alarm 300.0 62.5", "300 kN is below 384", "A-1 11 425.0 421.0 -4.0 420.5 425.5"):
        assert words in report


def test_a_series_and_its_alarm_are_in_the_archive(site):
    send(site, daily([470, 300, 300, 300]))
    before, archive = stored(site), export(site)
    empty_the_installation()
    upload(archive)
    cell = LoadCell.objects.get()
    there = SimpleNamespace(engineer=user("administrator"), anchor=cell.anchor)
    there.viewer = there.engineer
    assert stored(there) == before
    assert send(there, daily([300])) == ["duplicate"]
    assert send(there, daily([470] * 3, 4)) == ["stored"] * 3
    assert cell.anchor.nonconformities.get().check_id == "cell_low"
