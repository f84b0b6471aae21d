from django.db import models
from django.utils.translation import gettext_lazy as _

from designs.models import InProject


class Item(models.TextChoices):
    """In the order of Guide chapter 6."""

    METRES = "metres", _("Anchor, tested and accepted")
    HEADS = "heads", _("Anchor head")
    INVESTIGATION = "investigation", _("Investigation test")
    SUITABILITY = "suitability", _("Suitability test")
    RETENSIONING = "retensioning", _("Retensioning")
    CEMENT = "cement", _("Excess cement")
    INSTRUMENTS = "instruments", _("Monitoring instrument")


BY_TYPE = (Item.METRES, Item.HEADS, Item.CEMENT)


def line_title(item: str, guide_type: str) -> str:
    label = str(Item(item).label)
    if item not in BY_TYPE:
        return label
    if not guide_type:
        return _("%(item)s, type not known") % {"item": label}
    return _("%(item)s, type %(type)s") % {"item": label, "type": guide_type}


class UnitPrice(InProject):
    item = models.CharField(max_length=20, choices=Item)
    guide_type = models.CharField(max_length=2, blank=True)
    price = models.DecimalField(_("Unit price"), max_digits=11, decimal_places=2)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["project", "item", "guide_type"], name="one_price")
        ]

    def __str__(self) -> str:
        return line_title(self.item, self.guide_type)
