from django import template
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from anchorsite.web.languages import in_units
from reports.charts import charts_of
from reports.charts.small import small
from testing.models import LoadTest

register = template.Library()


@register.simple_tag
def small_curves(test: LoadTest) -> SafeString:
    """Load against displacement, and the hold. In the page, so they are of what it shows."""
    assert test.evaluation
    test.evaluation.load_test = test
    with in_units(test.project.units):
        return format_html_join("", "{}", ([small(c)] for c in charts_of(test.evaluation)[:2]))
