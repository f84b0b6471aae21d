from django import template

from anchorsite.models import User
from designs.access import roles_shown
from designs.models import Role
from testing.doubts.groups import Groups, grouped

register = template.Library()


@register.simple_tag
def doubts_for(user: User, stage: str) -> Groups:
    """Those that wait in the projects that the user supervises."""
    projects = [key for key, role in roles_shown(user).items() if role == Role.SUPERVISOR]
    return grouped(projects, stage)
