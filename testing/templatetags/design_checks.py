from typing import Any

from django import template

from anchorsite.web.languages import say
from designs.models import AnchorType
from testing.ground.type_checks import GUIDE_CHECKS, design_checks

register = template.Library()


@register.inclusion_tag("ground/design_checks.html")
def design_checks_of(anchor_type: AnchorType) -> dict[str, Any]:
    checks = design_checks(anchor_type)
    return {
        "anchor_type": anchor_type,
        "sheet": GUIDE_CHECKS,
        "failed": [(say(c.title), say(c.message)) for c in checks if c.status == "fail"],
        "unchecked": sum(check.status == "not_measured" for check in checks),
    }
