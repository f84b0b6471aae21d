from typing import Any

from django import template

from testing.load_tests import findings
from testing.methods.trust.doubt import ON_THE_HOLD
from testing.models import LoadTest, State, StoredReading
from testing.readings import sources, suspects

register = template.Library()

register.filter("mark", suspects.mark_of)
register.simple_tag(suspects.suspects_of)
register.simple_tag(sources.as_read)


@register.simple_tag
def findings_of(test: LoadTest) -> dict[str, Any]:
    if not (test.judged and test.evaluation):
        return {}
    result = test.evaluation.result
    # Once a test is decided, its remedies are only part of the record.
    decided = test.state == State.DECIDED
    pressing = None if decided else findings.most_pressing(result)
    tolerances, notes = findings.split_notes(result)
    holds = findings.holds(result, test.inputs)
    creep = findings.leading_creep(result, test.plan)
    return {
        "checks": findings.checks_beside(result, pressing),
        "pressing": pressing,
        "holds": [*holds.values()],
        "at_proof": next(filter(None, map(holds.get, ON_THE_HOLD)), None),
        "movement": creep[0] if creep and creep[1]["measure"] == "movement" else None,
        "tolerances": tolerances,
        "notes": notes,
        "suspects": suspects.suspects_of(test.evaluation),
        "unreached": findings.unreached_resistance(result),
    }


@register.filter
def hint_for(found: dict[str, suspects.Suspect] | None, reading: StoredReading) -> str:
    """Empty unless this reading is one of those `found`."""
    suspect = found.get(suspects.mark_of(reading)) if found else None
    return suspect.hint if suspect else ""
