import pytest

from designs.actions.anchors import change_anchor, remove_anchors, replace_with_new
from designs.actions.projects import save_part
from designs.models import Anchor, WorkFront
from testing.load_tests.actions import submit_test
from testing.methods.project.copies import copy_of
from testing.review.actions import reopen
from tests.anchorsite.pages import Page, visit
from tests.nails import GEC7, NAIL, add_nails, failed, passed, sample_of, submitted
from tests.reports.documents.test_dossier import finish, printed  # noqa: F401
from tests.sheets import case
from tests.site import FAILING, Api, browser
from tests.testing.protocol.test_protocol import approved, counted, more_anchors


def due_and_done(site, key="acceptance_unstressed"):
    return counted(site)[key][4:6]


def test_a_client_that_follows_changes_hears_what_the_sample_showed(site):
    nails, api = add_nails(site, 20), Api(site.viewer)
    seen, since = {}, {}

    def last_nail():
        for row in api.get("acceptance/", data={"project": "WALL", **since}).json()["results"]:
            seen[row["anchor"]], since["changed_since"] = row, row["changed_at"]
        assert (seen["N-20"]["status"], seen["N-20"]["verdict"]) == ("planned", None)
        return seen["N-20"]["sample"]

    assert last_nail() == "incomplete"
    test = submitted(site, nails[0])
    assert last_nail() == "incomplete"
    site.decide(test)
    assert last_nail() == "passed"
    assert [seen["N-1"][key] for key in ("status", "sample", "lock_off_load_kn", "doubts")] == [
        *("accepted", None, None, [])
    ]
    assert seen["A-1"]["sample"] is None
    (one_more,) = add_nails(site, 1, "M")
    assert (last_nail(), due_and_done(site)) == ("incomplete", (2, 1))
    remove_anchors(site.supervisor, site.project, [one_more.pk])
    assert (last_nail(), due_and_done(site)) == ("passed", (1, 1))
    reopen(site.supervisor, test, "Wrong gauge.")
    assert last_nail() == "incomplete"


@pytest.mark.any_database
def test_a_failure_calls_for_more_and_is_never_forgotten(site, finish):  # noqa: F811
    nails = add_nails(site, 5, installed_on=site.project.today())
    passed(site, nails[0])
    test = submitted(site, nails[1], index_mm=2.6)
    assert sample_of(nails[-1]) == "incomplete"
    site.decide(test, "reject")
    assert (sample_of(nails[-1]), due_and_done(site)) == ("failed", (2, 1))
    replacement = replace_with_new(site.supervisor, nails[1], "N-2b")
    assert sample_of(replacement) == "failed"
    passed(site, replacement)
    assert (sample_of(nails[-1]), due_and_done(site)) == ("passed_after_failure", (2, 2))

    client, said = browser(site.viewer), "Not tested; after a failure, more tests passed"
    page = visit(client, "anchor", nails[-1].pk).text
    assert "Anchors in its lot: 6. Passed: 2, of 2 due. Failed: 1." in page
    assert said in page and "Tensioning record" not in page
    assert visit(client, "project", "WALL").text.count(said) == 3
    wall = Page(client.get("/projects/WALL/overview/")).text
    assert f"{said} 3" in wall and "no tensioning record" not in wall
    dossier = printed(site, finish).text
    assert f"{said}: 3" in dossier and "Tensioning record (1)" in dossier


@pytest.mark.any_database
def test_only_proof_tests_that_passed_count_and_only_in_their_own_lot(site):
    approved(site, test_method=GEC7)
    verified, reserved, untested = add_nails(site, 3)
    south = site.part(WorkFront, name="South")
    proved, beside_it = add_nails(site, 2, "S", work_front=south)
    passed(site, verified, "suitability")
    assert (sample_of(verified), sample_of(untested)) == ("sacrificial", "incomplete")
    assert due_and_done(site, "suitability_unstressed") == (2, 1)
    passed(site, proved)
    assert (sample_of(beside_it), sample_of(untested)) == ("passed", "incomplete")
    failed(site, reserved, "accept_with_reservation")
    assert (sample_of(beside_it), sample_of(untested)) == ("passed", "failed")
    change_anchor(site.engineer, untested, {"work_front": south})
    assert sample_of(untested) == "passed"
    assert due_and_done(site, "acceptance") == (1, 0), "The anchor beside them needs its own test."

    save_part(site.supervisor, untested.anchor_type, NAIL | {"design_resistance_kn": 400})
    assert (site.status(proved), sample_of(untested)) == ("awaiting_review", "incomplete")
    stressed = NAIL | {"free_length_m": 4, "lock_off_load_kn": 50}
    save_part(site.supervisor, untested.anchor_type, stressed)
    assert not Anchor.objects.exclude(sample="").exists()


@pytest.mark.any_database
def test_an_own_methods_sample_of_stressed_anchors_grows_after_each_failure(site):
    first, second, *_rest = more_anchors(site, 39)
    own = copy_of("NLT-258", "acceptance") | {"name": "Contract", "sample_percent": 5}
    own |= {"least_sampled": 5, "percent_after_failure": 30, "percent_after_second_failure": 100}
    approved(site, own_methods={"acceptance": own})
    assert (sample_of(site.anchor), due_and_done(site, "acceptance")) == ("incomplete", (5, 0))
    for anchor, due in [(first, 11), (second, 38)]:
        test = site.start(anchor, "PROJECT")
        site.record(test, case(FAILING)["readings"])
        submit_test(site.engineer, test)
        site.decide(test, "reject")
        assert (sample_of(site.anchor), due_and_done(site, "acceptance")) == ("failed", (due, 0))
    approved(site, own_methods={"acceptance": None})
    assert (sample_of(site.anchor), due_and_done(site, "acceptance")) == ("", (40, 0))
