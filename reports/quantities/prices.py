"""A project's unit prices."""

from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from anchorsite.audit.trail import Action, save_audited, snapshot
from anchorsite.models import User
from designs.access import SUPERVISORS, acting
from designs.calc.classification import guide_type
from designs.models import Project
from designs.summaries import summary
from reports.models.quantities import BY_TYPE, Item, UnitPrice
from reports.quantities.measure import Period, Quantities

SET = Action("price.set", _("Unit price set"))
REMOVED = Action("price.removed", _("Unit price removed"))

Prices = dict[tuple[str, str], Decimal | None]
"""By item and Guide type."""


def price_list(project: Project) -> Prices:
    """Every line that the project's types, or the anchors already counted, can give."""
    given = {
        (each.item, each.guide_type): each.price
        for each in UnitPrice.objects.filter(project=project)
    }
    kinds = {guide_type(each.works()) for each in project.anchortypes.all()}
    kinds |= summary(project, "kinds counted", lambda: _kinds_counted(project))
    kinds |= {kind for _item, kind in given}
    return {
        (item, kind): given.get((item, kind))
        for item in Item.values
        for kind in (sorted(kinds - {""}) if item in BY_TYPE else [""])
    }


def _kinds_counted(project: Project) -> set[str]:
    return {line.guide_type for line in Quantities(project, Period()).lines}


def set_prices(user: User, project: Project, prices: Prices) -> None:
    """None removes a price. Those not named stay."""
    with acting(user, project.pk, SUPERVISORS):
        for (item, kind), price in prices.items():
            known = UnitPrice.objects.filter(project=project, item=item, guide_type=kind).first()
            if price is not None:
                row = known or UnitPrice(project=project, item=item, guide_type=kind)
                save_audited(user, row, {"price": price}, SET, SET)
            elif known:
                REMOVED.record(user, known, before=snapshot(known, ["price"]))
                known.delete()
