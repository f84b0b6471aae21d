from typing import Any

from django import template

from anchorsite.web.languages import say
from testing.demo.trials import trials
from testing.methods.judgement import Judgement
from testing.models import Protocol, Verdict
from testing.protocol.own_methods import blanks

register = template.Library()


@register.inclusion_tag("protocol/trials.html")
def method_trials(protocol: Protocol, kind: str) -> dict[str, Any]:
    specification = protocol.own_methods[kind]
    if waiting := blanks(specification):
        return {"blanks": "; ".join(waiting)}
    rows = [
        (say(name), Verdict(judgement.verdict), _why(judgement))
        for name, judgement in trials(specification, kind)
    ]
    return {"rows": rows, "protocol": protocol, "kind": kind}


def _why(judgement: Judgement) -> list[str]:
    """The checks that did not pass, and any warning."""
    troubled = (check for check in judgement.checks if check.status != "pass")
    return [
        *(f"{say(check.title)}. {say(check.message)}" for check in troubled),
        *map(say, judgement.warnings.values()),
    ]
