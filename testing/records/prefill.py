"""What a new record starts from: the design, the protocol, the previous anchor and its own test."""

from django.db.models import Max

from anchorsite.plain.fields import Data, Field, Form
from designs.calc.works import Works
from designs.models import Anchor
from testing.acceptance.status import governing_test
from testing.ground.type_checks import lock_off_targets
from testing.models import Protocol, Record
from testing.records.forms import INSTALLATION, TENSIONING


def prefill(anchor: Anchor, form: Form) -> Data:
    data = carried_over(form, anchor.project_id, anchor.work_front_id)
    if form == INSTALLATION:
        data |= from_design(anchor.anchor_type.works())
    elif form == TENSIONING:
        data |= _from_test(anchor)
    else:
        data["measured_on"] = anchor.project.today().isoformat()
    return {key: value for key, value in data.items() if value is not None}


def carried_over(form: Form, project_id: int, front_id: int) -> Data:
    records = Record.objects.current().filter(project=project_id, form=form.key)
    previous = records.filter(anchor__work_front=front_id).last() or records.last()
    carried = _carried(form.fields, previous.data) if previous else {}
    # The cement last used comes first: the protocol's would hide that the site has another.
    if form == INSTALLATION and "cement_class" not in carried:
        protocol = Protocol.in_force(project_id)
        if protocol and protocol.cement_class_mpa:
            carried["cement_class"] = protocol.cement_class_mpa
    return carried


def from_design(works: Works) -> Data:
    return {
        "cased": works.cased or None,
        "bore_diameter_mm": works.bore_diameter_mm,
        "drilled_length_m": works.hole_length_m,
        "inclination_deg": works.inclination_deg,
        "tendon_count": works.tendon_count,
        "free_length_m": works.free_length_m,
        "bond_length_m": works.bond_length_m,
    }


def _carried(fields: tuple[Field, ...], data: Data) -> Data:
    return {
        field.key: [_carried(field.columns, row) for row in value] if field.columns else value
        for field in fields
        if field.carried and (value := data.get(field.key)) is not None
    }


def stressing_targets(anchor: Anchor) -> Data:
    reduced_kn = anchor.lock_off_load_kn if anchor.lock_off_is_reduced else None
    targets = lock_off_targets(anchor.anchor_type, reduced_kn)
    return {"nominal_load_kn": anchor.anchor_type.nominal_load_kn, **targets}


def _from_test(anchor: Anchor) -> Data:
    data = stressing_targets(anchor)
    test = governing_test(anchor.pk)
    if test is None:
        return data
    readings = test.readings.current()
    last = readings.last()
    locked_off = (
        last
        and test.plan["steps"][-1]["role"] == "lock_off"
        and last.step >= len(test.plan["steps"])
        # Otherwise it is still to be let down, and what it is then left at must be read.
        and not anchor.is_reduced_from(test.inputs["anchor"].get("lock_off_load_kn"))
    )
    return data | {
        "stressed_on": test.tested_on.isoformat(),
        "highest_load_kn": readings.aggregate(highest=Max("load_kn"))["highest"] or None,
        "lock_off_load_kn": last.load_kn or None if last and locked_off else None,
    }
