from typing import Any

from django import template

from designs.models import Project
from testing.starting.checklist import ITEMS, checklist
from testing.starting.views import first_test_context

register = template.Library()
register.inclusion_tag("starting/form.html", name="first_test_form")(first_test_context)


@register.inclusion_tag("starting/checklist.html")
def setup_checklist(project: Project) -> dict[str, Any]:
    return {"project": project, "lines": checklist(project), "total": len(ITEMS)}
