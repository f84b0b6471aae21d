from collections import defaultdict

import django.db.models.deletion
from django.apps.registry import Apps
from django.db import migrations, models

import designs.indexed
from anchorsite.plain.names import search_key


def fill(apps: Apps, _editor: object) -> None:
    model, projects = (apps.get_model("designs", name) for name in ("Anchor", "Project"))
    names = model.objects.values_list("pk", "name")
    keyed = [model(pk=key, search_key=search_key(name)) for key, name in names]
    model.objects.bulk_update(keyed, ["search_key"], batch_size=200)
    counts: dict[int, dict[str, int]] = defaultdict(dict)
    standing = model.objects.filter(removed=False).order_by().values_list("project", "status")
    for project_id, status, count in standing.annotate(count=models.Count("*")):
        counts[project_id][status] = count
    for project_id, found in counts.items():
        projects.objects.filter(pk=project_id).update(status_counts=found)


class Migration(migrations.Migration):
    dependencies = [
        ("designs", "0004_second_factor"),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="anchor",
            name="designs_anc_project_31d3cc_idx",
        ),
        migrations.AddField(
            model_name="anchor",
            name="search_key",
            field=models.TextField(default=""),
        ),
        migrations.AddField(
            model_name="project",
            name="archived_at",
            field=models.DateTimeField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="project",
            name="status_counts",
            field=models.JSONField(default=dict),
        ),
        migrations.AlterField(
            model_name="anchor",
            name="anchor_type",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                to="designs.anchortype",
                verbose_name="Anchor type",
            ),
        ),
        migrations.AlterField(
            model_name="anchor",
            name="ground_zone",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                to="designs.groundzone",
                verbose_name="Ground zone",
            ),
        ),
        migrations.AlterField(
            model_name="anchor",
            name="project",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="anchors",
                to="designs.project",
            ),
        ),
        migrations.AlterField(
            model_name="anchor",
            name="replaced_by",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="replaces",
                to="designs.anchor",
                verbose_name="Replaced by",
            ),
        ),
        migrations.AlterField(
            model_name="anchor",
            name="work_front",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                to="designs.workfront",
                verbose_name="Work front",
            ),
        ),
        migrations.AddIndex(
            model_name="anchor",
            index=models.Index(
                fields=["project", "status", "sort_key"], name="designs_anc_project_91ad64_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="anchor",
            index=models.Index(
                fields=["work_front", "sort_key"], name="designs_anc_work_fr_839518_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="anchor",
            index=models.Index(
                fields=["ground_zone", "sort_key"], name="designs_anc_ground__1094f5_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="anchor",
            index=models.Index(
                fields=["anchor_type", "sort_key"], name="designs_anc_anchor__ced4c0_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="anchor",
            index=models.Index(
                models.F("project"), designs.indexed.Bytewise("search_key"), name="anchor_search"
            ),
        ),
        migrations.AddIndex(
            model_name="anchor",
            index=models.Index(
                models.F("project"),
                designs.indexed.Verdict("acceptance"),
                models.F("sort_key"),
                name="anchor_verdict",
            ),
        ),
        migrations.AddIndex(
            model_name="anchor",
            index=models.Index(
                models.F("project"),
                designs.indexed.Figure("acceptance", key="creep_index_mm"),
                models.F("sort_key"),
                name="anchor_creep",
            ),
        ),
        migrations.AddIndex(
            model_name="anchor",
            index=models.Index(
                models.F("project"),
                designs.indexed.Figure("acceptance", key="apparent_free_length_m"),
                models.F("sort_key"),
                name="anchor_length",
            ),
        ),
        migrations.AddIndex(
            model_name="anchor",
            index=models.Index(
                models.F("work_front"),
                models.F("chainage_m"),
                condition=models.Q(("chainage_m__isnull", False), ("level_m__isnull", False)),
                name="anchor_placed",
            ),
        ),
        migrations.AddIndex(
            model_name="anchor",
            index=models.Index(
                models.F("work_front"),
                models.F("sort_key"),
                condition=models.Q(
                    ("chainage_m__isnull", True), ("level_m__isnull", True), _connector="OR"
                ),
                name="anchor_unplaced",
            ),
        ),
        migrations.AddIndex(
            model_name="anchor",
            index=models.Index(
                models.F("replaced_by"),
                condition=models.Q(("replaced_by__isnull", False)),
                name="anchor_replaced",
            ),
        ),
        migrations.RunPython(fill, migrations.RunPython.noop),
    ]
