from datetime import UTC, datetime

from django.apps.registry import Apps
from django.db import migrations


def _moment(at: datetime) -> str:
    return at.astimezone(UTC).isoformat(timespec="microseconds").replace("+00:00", "Z")


def date_acceptances(apps: Apps, _editor: object) -> None:
    """`changed_at` stays: no anchor has changed."""
    anchors = apps.get_model("designs", "Anchor").objects
    tests = apps.get_model("testing", "LoadTest").objects
    dates = {
        str(key): [at and _moment(at) for at in moments]
        for key, *moments in tests.values_list("pk", "started_at", "loaded_at")
    }
    tested = list(anchors.filter(acceptance__has_key="load_test_id").only("acceptance"))
    for anchor in tested:
        anchor.acceptance["dated"] = dates.get(anchor.acceptance["load_test_id"])
    anchors.bulk_update(tested, ["acceptance"], batch_size=200)


class Migration(migrations.Migration):
    dependencies = [
        ("designs", "0005_lists_and_archiving"),
        ("testing", "0011_notes_at_the_jack"),
    ]

    operations = [migrations.RunPython(date_acceptances, migrations.RunPython.noop)]
