from typing import Any

from django import template

from testing.seals.address import reach_of, site_url

register = template.Library()


@register.inclusion_tag("seals/qr_warning.html", takes_context=True)
def qr_warning(context: template.Context) -> dict[str, Any]:
    """For a page from which a certificate may be issued, which is for good."""
    url = site_url(context["request"])
    return {"url": url, "reach": reach_of(url)}
