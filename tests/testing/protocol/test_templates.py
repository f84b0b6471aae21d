"""Templates, trying a method before it is approved, and a method as a file."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from anchorsite.plain.errors import ConflictError
from benchmarks.verdicts.methods import TEMPLATES as FILLED
from testing.demo.trials import trials
from testing.methods.project.templates import TEMPLATES, from_template
from testing.models import Protocol
from testing.protocol import method_files
from testing.protocol.actions import approve, save_draft
from testing.protocol.design import design_of, fingerprint
from testing.protocol.own_methods import blanks, specimen_plan
from tests.anchorsite.pages import Page
from tests.site import Api, browser
from tests.testing.protocol.test_own_methods import FORM, NAME, fill, methods

pytestmark = pytest.mark.any_database

EVERY = [(key, kind) for key, each in TEMPLATES.items() for kind in each.by_kind]
WINDOW = ["Window from", "Window to"]
UNSOURCED = {
    ("iso-22477-5", "suitability"): ["Factor"],
    ("iso-22477-5", "acceptance"): [
        "Factor",
        *(f"limit {n}, {figure}" for n in (1, 2) for figure in (*WINDOW, "Limit")),
        *("limit 3, Window to", "limit 3, Limit"),
        "The loads below the proof load",
    ],
    **{
        ("caltrans", kind): ["limit 2, Limit", "Least share of the free length"]
        for kind in ("suitability", "acceptance")
    },
    ("cecs-22", "acceptance"): [],
    ("bs-8081", "acceptance"): [f"limit 1, {figure}" for figure in WINDOW],
}


@pytest.mark.parametrize(("key", "kind"), EVERY)
def test_a_figure_with_no_source_is_left_blank(key, kind):
    assert blanks(from_template(key, kind)) == UNSOURCED[key, kind]


def test_the_iso_template_stops_at_each_earlier_peak_and_holds_longer_in_clay():
    own = FILLED["ISO suitability"]["specification"]
    steps = specimen_plan(own, "suitability")["steps"]
    assert [(s["load_kn"] / 12.5, s["hold_min"]) for s in steps[:13]] == [
        *[(10, 0), (40, 15), (10, 0), (40, 1), (55, 15), (40, 1), (10, 0)],
        *[(40, 1), (55, 1), (70, 30), (55, 1), (40, 1), (10, 0)],
    ]
    assert [s["hold_min"] for s in steps if s["role"] == "proof"] == [60]
    assert [s.get("cohesive_hold_min") for s in own["steps"] if s["load_percent"] == 100] == [180]
    assert steps[-1]["role"] == "lock_off"


@pytest.mark.parametrize("name", FILLED)
def test_simulated_anchors_show_what_a_method_lets_through(name):
    sound, *_creeping, running, grouted = (
        each.judgement for each in trials(FILLED[name]["specification"], FILLED[name]["kind"])
    )
    assert (sound.verdict, sound.warnings) == ("pass", {})
    # Two earlier cycles take most of the creep out of the only one that BS 8081 judges.
    assert running.verdict == "fail" or (name == "BS 8081" and running.warnings)
    assert grouted.check("free_length").status == "fail"


def test_a_protocol_waits_for_the_figures_that_the_contract_must_give(site):
    client = browser(site.engineer)
    query = "?kind=acceptance&template=caltrans"
    assert "The part that was read has neither" in Page(client.get(FORM + query)).text
    page = Page(client.get(fill(client, query, name=NAME).url))
    assert "minute 6 to 60 is at most [to be typed]" in page.text
    assert "Until then the protocol cannot be approved" in page.text
    draft = Protocol.objects.get()
    with pytest.raises(ConflictError, match="limit 2, Limit; Least share"):
        approve(
            site.supervisor, draft, fingerprint(draft, design_of(draft)), "So.", acknowledged=True
        )
    assert client.get(reverse("protocol-charts", args=["WALL", 1])).json() == {"charts": []}

    typed = {"criteria-1-limit_mm": "2", "shortest_free_share": "0,8"}
    page = Page(client.get(fill(client, "?kind=acceptance", **typed).url))
    assert "Sound: creeps 0.2 mm a log cycle ✓ Pass" in page.text
    assert (
        "Creeps 2.5 mm a log cycle ✕ Fail Creep at the proof load. Step 7, minutes 6 to 60"
        in page.text
    )
    draft.refresh_from_db()
    approve(site.supervisor, draft, fingerprint(draft, design_of(draft)), "So.", acknowledged=True)
    assert Protocol.in_force(site.project.pk) == draft
    assert client.get(FORM + "?kind=suitability&template=bs-8081").status_code == 404


def test_only_a_template_may_be_saved_with_blanks(site):
    own = from_template("caltrans", "acceptance") | {"name": NAME, "template": None}
    sent = {"own_methods": {"acceptance": own}}
    answer = Api(site.engineer).post("projects/WALL/protocols/draft/", sent)
    assert answer.status_code == 400
    assert "criteria[1].limit_mm" in answer.content.decode()


def load(client, content):
    return client.post(FORM, {"file": SimpleUploadedFile("method.json", content)})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_method_travels_as_a_file(site, encoding):
    own = FILLED["ISO suitability"]["specification"] | {"name": 'Pliego "ñ" <b>'}
    held = save_draft(
        site.engineer, site.project, {"own_methods": {"suitability": own}}
    ).own_methods
    saved = browser(site.viewer).get(reverse("method-file", args=["WALL", 1, "suitability"]))
    assert 'filename="pliego-n-b-suitability.json"' in saved["Content-Disposition"]
    Protocol.objects.all().delete()
    content = saved.content.decode().replace("\n", "\r\n").encode(encoding)
    assert load(browser(site.engineer), content).status_code == 302
    assert Protocol.objects.get().own_methods == held


def test_a_bad_file_is_refused_by_its_key_and_changes_nothing(site):
    good = json.loads(method_files.write("acceptance", methods()["acceptance"]))
    own, client = good["specification"], browser(site.engineer)
    for changes, said in [
        ({"anchorsite_method": 2}, "anchorsite_method: A later Anchorsite"),
        ({"anchorsite_method": "one"}, "anchorsite_method: This is not a method"),
        ({"kind": "proof"}, "kind: "),
        ({"specification": None}, "specification: This value is required."),
        ({"specification": own | {"creep_limit": 1}}, "specification.creep_limit: "),
        ({"specification": own | {"creep_limit_mm": 99}}, "specification.creep_limit_mm: "),
        ({"specification": own | {"steps": [{}]}}, "specification.steps[0].load_percent: "),
        ({"kind": "investigation"}, "specification.criterion: An investigation"),
    ]:
        assert said in Page(load(client, json.dumps(good | changes).encode())).errors["file"]
    for content, said in [(b"[]", "not a method"), (b"{", "line 1"), (b" " * 200_001, "200 kB")]:
        assert said in Page(load(client, content)).errors["file"]
    assert not Protocol.objects.exists()
