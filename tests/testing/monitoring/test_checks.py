"""Lift-off checks and inspections: when they are due, and what they show."""

import random
from datetime import timedelta

import pytest
from django.utils import timezone

from anchorsite.plain.inputs import InputError
from designs.models import AnchorType
from testing.field.pack import pack_of
from testing.monitoring.schedule import months_after
from tests.site import Api
from tests.testing.doubts.acts import accepted, said, write
from tests.testing.monitoring.cells import monitoring
from tests.testing.monitoring.test_rules import curve
from tests.testing.monitoring.test_series import approve


def due(site):
    return [(each["anchor"], each["check"]) for each in monitoring(site)["due"]]


def stressed(site, anchor, months_ago):
    accepted(site, anchor)
    write(
        site, "tensioning", anchor, stressed_on=str(months_after(timezone.localdate(), -months_ago))
    )


def test_the_protocol_says_what_is_due_on_its_share_of_the_anchors(site):
    second, third = site.add_anchor("A-2"), site.add_anchor("A-3")
    for anchor in (site.anchor, second, third):
        stressed(site, anchor, 6)
    assert due(site) == []
    approve(site, lift_off_first_months=6, lift_off_percent=33, inspection_every_months=8)
    assert due(site) == [("A-2", "lift_off")]
    packed = [(each["anchor"], each["form"]) for each in pack_of(site.front)["due"]]
    assert packed[:2] == [(second.pk, "residual_load"), (site.anchor.pk, "inspection")]

    write(site, "residual_load", second, load_kn=470, measured_with="load_cell")
    assert due(site) == [("A-2", "lift_off")]
    # The crew could not reach that one.
    write(site, "residual_load", third, load_kn=470)
    assert due(site) == []
    refused = Api(site.engineer).post(
        "projects/WALL/protocols/draft/", {"lift_off_every_months": 0}
    )
    assert refused.status_code == 400


@pytest.mark.any_database
def test_a_temporary_anchor_is_due_after_two_years_until_it_is_out_of_service(site):
    stressed(site, site.anchor, 22)
    AnchorType.objects.update(service_life="temporary")
    assert due(site) == []
    long_ago = months_after(timezone.localdate(), -24) - timedelta(1)
    write(site, "tensioning", stressed_on=str(long_ago))
    write(site, "inspection", measured_on=str(timezone.localdate()), head="blemished")
    assert (due(site), site.status()) == ([("A-1", "end_of_life")], "accepted")
    write(site, "inspection", measured_on=str(long_ago), out_of_service=True, head="defective")
    assert due(site) == []
    assert said(site) == ["Head, wedges and plate (Protocol): Defective."]


@pytest.mark.any_database
def test_a_curve_gives_the_load_and_a_typed_load_does_not_hide_it(site):
    accepted(site)
    chance = random.Random(2)
    found_kn = write(site, "residual_load", **curve(chance, 450)).data["load_kn"]
    assert (found_kn, site.status()) == (pytest.approx(450, abs=8), "accepted")
    for lacking, refusal in (({}, "required"), (curve(chance, 700), "no clear lift-off")):
        with pytest.raises(InputError, match=rf"data\.load_kn: .*{refusal}"):
            write(site, "residual_load", **lacking)
    write(site, "residual_load", load_kn=470, **curve(chance, 420))
    assert site.status() == "accepted"
    write(site, "residual_load", load_kn=470, **curve(chance, 330))
    (message,) = said(site)
    assert message.startswith("Lift-off readings") and "is below 384 kN" in message
