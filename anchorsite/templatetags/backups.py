from typing import Any

from django import template

from anchorsite.backup import daily

register = template.Library()


@register.inclusion_tag("parts/backup.html")
def backup_standing() -> dict[str, Any]:
    return {"backup": daily.standing()}
