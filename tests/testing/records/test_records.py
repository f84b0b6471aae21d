"""Versions, nonconformities and as-built lengths, over REST and on the pages."""

from datetime import timedelta
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from designs.models import AnchorType
from testing.load_tests.actions import submit_test
from testing.models import Protocol
from testing.records.actions import Draft, save_record, settle_record
from testing.records.forms import INSTALLATION, TENSIONING
from testing.records.prefill import prefill
from tests.sheets import case
from tests.site import FAILING, PASSING, Api, browser

pytestmark = pytest.mark.any_database


def days_ago(count):
    return (timezone.localdate() - timedelta(days=count)).isoformat()


def write(site, data, form="installation", anchor=None, amending=None, **more):
    body = {"form": form, "data": data, "replaces": amending and amending.json()["id"], **more}
    return Api(site.engineer).post(f"anchors/{(anchor or site.anchor).pk}/records/", body)


def found(site, query=""):
    return Api(site.viewer).get(f"nonconformities/?project=WALL{query}").json()["results"]


def close(site, nonconformity):
    path = f"nonconformities/{nonconformity['id']}/close/"
    return Api(site.supervisor).post(path, {"reason": "The waling takes it."})


def test_a_breach_is_recorded_and_opens_one_nonconformity_that_warns_the_supervisor(site):
    first = write(site, {"offset_mm": 80})
    write(site, {"offset_mm": 80, "drilling_rig": "R-2"}, amending=first)
    (breach,) = found(site, "&open=true")
    assert (first.status_code, breach["check"]["message"]) == (201, "80 mm is above 50 mm.")
    test = site.submitted()
    page = browser(site.supervisor).get(test.get_absolute_url(), headers={"Accept-Language": "es"})
    assert "80 mm" in page.context["record_warnings"][0]["message"]
    assert "is above" not in page.context["record_warnings"][0]["message"]
    body = {"evaluation_id": test.evaluation_id, "decision": "accept"}
    assert Api(site.supervisor).post(f"load-tests/{test.pk}/review/", body).status_code == 400
    assert [close(site, breach).status_code for _twice in range(2)] == [200, 409]
    assert Api(site.supervisor).post(f"load-tests/{test.pk}/review/", body).status_code == 200


def test_mending_the_record_or_the_design_does_not_close_it(site):
    first = write(site, {"offset_mm": 80, "free_length_m": 11})
    AnchorType.objects.update(free_length_m=11)
    write(site, {"offset_mm": 8, "free_length_m": 11}, amending=first)
    assert [(each["breached"], each["closed_at"]) for each in found(site)] == [(False, None)] * 2


def test_a_closed_one_stays_closed_until_its_figures_change(site):
    first = write(site, {"offset_mm": 60})
    close(site, found(site)[0])
    second = write(site, {"offset_mm": 60, "incidents": "Rain."}, amending=first)
    assert found(site, "&open=true") == []
    write(site, {"offset_mm": 600}, amending=second)
    assert [each["check"]["value"] for each in found(site, "&open=true")] == [600]


def test_testing_green_grout_opens_one(site):
    write(site, {"stages": [{"stage": "primary", "on": days_ago(6)}]})
    assert (found(site), site.status()) == ([], "installed")
    site.submitted()
    assert [each["check"]["id"] for each in found(site)] == ["curing"]


def test_a_sheet_copied_later_is_checked_on_the_day_of_its_test(site):
    write(site, {"stages": [{"stage": "primary", "on": days_ago(10)}]})
    start = {
        "method": "NLT-258",
        "kind": "acceptance",
        "resolution_mm": 0.01,
        "tested_on": days_ago(8),
    }
    browser(site.engineer).post(f"/anchors/{site.anchor.pk}/test/", start)
    test = site.anchor.load_tests.get()
    site.record(test, case(PASSING)["readings"])
    submit_test(site.engineer, test)
    assert [each["check"]["value"] for each in found(site)] == [2]


def test_a_reservation_finds_an_anchor_locked_off_above_its_reduced_load(site):
    test = site.submitted(FAILING)
    write(site, {"lock_off_load_kn": 480}, "tensioning")
    site.decide(test, "accept_with_reservation", reduced_lock_off_load_kn=400)
    assert [each["check"]["id"] for each in found(site)] == ["lock_off"]


def test_a_later_test_uses_the_as_built_lengths_and_an_earlier_one_is_told(site):
    earlier = site.start()
    write(site, {"free_length_m": 12.1, "bond_length_m": 7.9})
    assert site.start().plan["free_length"]["min_m"] == pytest.approx(0.8 * 12.1 + 0.8)
    shown = Api(site.viewer).get(f"load-tests/{earlier.pk}/").json()
    assert "inputs_changed" in [warning["id"] for warning in shown["record_warnings"]]


@pytest.mark.each_database
def test_once_accepted_an_amendment_needs_a_reason_and_keeps_the_old_version(site):
    first = write(site, {"drilling_rig": "R-1"})
    site.decide(site.submitted())
    site.start()
    assert list(write(site, {"drilling_rig": "R-2"}, amending=first).json()["fields"]) == ["reason"]
    write(site, {"drilling_rig": "R-2"}, amending=first, reason="The daily log says so.")
    records = Api(site.viewer).get(f"anchors/{site.anchor.pk}/").json()["records"]
    assert [(r["version"], r["standing"]) for r in records] == [(1, "superseded"), (2, "current")]
    assert "<del>R-1</del> → R-2" in browser(site.viewer).get(site.anchor.get_absolute_url()).text


@pytest.mark.each_database
def test_a_resend_adds_nothing_and_a_stale_version_replaces_nothing(site):
    chosen = str(uuid4())
    assert [write(site, {"offset_mm": 5}, id=chosen).status_code for _n in range(2)] == [201, 200]
    assert write(site, {"offset_mm": 6}, id=chosen).status_code == 409
    assert write(site, {"offset_mm": 6}).status_code == 409
    assert site.anchor.records.count() == 1


@pytest.mark.each_database
def test_a_tablets_stale_version_is_set_aside_until_a_person_uses_it(site):
    write(site, {"offset_mm": 5})
    draft = Draft(uuid4(), "installation", {"offset_mm": 6})
    assert save_record(site.engineer, site.anchor, draft, keep_clash=True) == "conflict"
    assert "is set aside" in browser(site.viewer).get(site.start().get_absolute_url()).text
    settle_record(site.engineer, site.anchor.records.set_aside().get(), use=True, reason="Later.")
    assert site.anchor.records.current().get().data == {"offset_mm": 6}


@pytest.mark.parametrize(
    ("data", "key"),
    [
        ({"offset": 1}, "data.offset"),
        ({"drilled_length_m": 20000}, "data.drilled_length_m"),
        ({"tendon_count": 2.5}, "data.tendon_count"),
        ({"tendon_placed_on": "03/04/2026"}, "data.tendon_placed_on"),
        ({"stages": [{"stage": "primary"}, {"volume_l": 3}]}, "data.stages[1].stage"),
        ([], "data"),
    ],
)
@pytest.mark.each_database
def test_what_cannot_be_so_is_refused_by_its_key(site, data, key):
    assert list(write(site, data).json()["fields"]) == [key]


def test_records_and_tests_name_their_protocol_or_are_flagged(site):
    assert write(site, {}).json()["protocol_version"] is None
    assert "no approved protocol" in browser(site.viewer).get(site.start().get_absolute_url()).text
    Protocol.objects.create(
        project=site.project, version=2, approved_at=timezone.now(), drafted_by=site.engineer
    )
    assert write(site, {}, "tensioning").json()["protocol_version"] == 2
    assert site.start().protocol.version == 2


def test_a_new_record_takes_the_design_and_the_crew_but_no_measurement(site):
    stage = {"stage": "primary", "on": days_ago(9), "water_cement": 0.45, "density_kg_m3": 1850}
    write(site, {"drilling_rig": "R-1", "offset_mm": 9, "conformity": "sound", "stages": [stage]})
    assert prefill(site.add_anchor("A-2"), INSTALLATION) == {
        "drilling_rig": "R-1",
        "stages": [{"stage": "primary", "water_cement": 0.45}],
        "drilled_length_m": 20,
        "tendon_count": 1,
        "free_length_m": 12,
        "bond_length_m": 8,
    }


def test_a_tensioning_record_is_filled_from_the_test(site):
    site.tested()
    assert prefill(site.anchor, TENSIONING) == {
        "stressed_on": days_ago(0),
        "highest_load_kn": 600,
        "lock_off_load_kn": 480,
    }


def test_residual_loads_are_drawn_against_the_alarms_and_one_can_be_withdrawn(site):
    Protocol.objects.create(
        project=site.project,
        version=1,
        approved_at=timezone.now(),
        alarm_low_percent=80,
        drafted_by=site.engineer,
    )
    for age, load_kn, more in [(30, 470, {}), (20, 47, {}), (10, 380, {"retensioned_to_kn": 480})]:
        data = {"measured_on": days_ago(age), "measured_with": "lift_off", "load_kn": load_kn}
        write(site, data | more, "residual_load")
    wrong = site.anchor.records.get(data__load_kn=47)
    Api(site.engineer).post(f"records/{wrong.pk}/withdraw/", {"reason": "Another anchor's."})
    assert [each["check"]["value"] for each in found(site) if each["breached"]] == [380]
    chart, _by_log_time = (
        browser(site.viewer).get(f"/anchors/{site.anchor.pk}/charts/").json()["charts"]
    )
    drawn = {trace["name"]: trace["y"] for trace in chart["figure"]["data"]}
    assert (drawn["Residual load"], drawn["Alarm, 384 kN"]) == ([470, 380, 480], [384, 384])


def test_a_file_goes_up_and_comes_back_over_rest(site):
    api, file = Api(site.engineer), SimpleUploadedFile("steel.pdf", b"%PDF-1.7")
    path = f"/api/v1/anchors/{site.anchor.pk}/files/"
    stored = api.client.post(path, {"form": "installation", "file": file}).json()
    answer = api.client.get(stored["url"], headers={"Accept": "application/pdf"})
    assert answer.getvalue() == b"%PDF-1.7"


def test_the_form_keeps_what_was_typed_and_drops_an_emptied_row(site):
    page, path = browser(site.engineer), f"/anchors/{site.anchor.pk}/records/installation/"
    sent = {
        "id": uuid4(),
        "offset_mm": "12,5",
        "stages-1-stage": "primary",
        "stages-1-volume_l": "3oo",
    }
    for table, count in [("stages", 3), ("ground_log", 1)]:
        sent |= {f"{table}-TOTAL_FORMS": count, f"{table}-INITIAL_FORMS": 1}
    assert 'value="3oo"' in page.post(path, sent).text
    assert "12.5 mm ≤ 50 mm." in page.post(f"{path}?checks", sent).text
    assert not site.anchor.records.exists()
    page.post(path, sent | {"stages-1-volume_l": "300"})
    stages = [{"stage": "primary", "volume_l": 300}]
    assert site.anchor.records.get().data == {"offset_mm": 12.5, "stages": stages}


def test_the_form_says_when_another_version_came_first_and_then_lets_it_be_replaced(site):
    write(site, {"tail_length_mm": 60}, "tensioning")
    page, path = browser(site.engineer), f"/anchors/{site.anchor.pk}/records/tensioning/"
    sent = {
        "id": uuid4(),
        "tail_length_mm": 70,
        "instruments-TOTAL_FORMS": 0,
        "instruments-INITIAL_FORMS": 0,
    }
    refused = page.post(path, sent)
    assert "another version" in refused.text
    page.post(path, refused.context["form"].data)
    assert site.anchor.records.current().get().data == {"tail_length_mm": 70}
