"""An anchor's own pages in a dossier, before its certificates."""

from collections import defaultdict
from collections.abc import Sequence
from uuid import UUID

from django.db.models import Prefetch
from django.utils.translation import gettext as _

from anchorsite.templatetags.ui import NOTHING, when
from anchorsite.web.languages import say
from designs.models import Anchor, Sample
from reports.charts.residual import History
from reports.documents import blocks
from reports.documents.blocks import Block, Cell, Document, section
from reports.documents.records import filed_record, nonconformity_table, place_of
from testing.acceptance.status import governing_among
from testing.methods import title_of
from testing.models import LoadCell, LoadTest, Protocol, Record, Seal
from testing.models.doubts import IN_DOUBT, Stage
from testing.records.checking import AnchorFile, days_tested, forms_of
from testing.records.forms import FORMS, RESIDUAL_LOAD
from testing.seals.chain import currency_given


class Filed(AnchorFile):
    """With its tests and seals. `read` fills it in, as queries anchor by anchor are slow."""

    tests: list[LoadTest]
    """The oldest first."""
    governing: LoadTest | None
    seals: dict[UUID, Seal]
    """Of its decided tests."""
    currencies: dict[UUID, str]
    digests: dict[UUID, str]
    """Of its records."""

    @classmethod
    def read(cls, ids: Sequence[UUID]) -> list["Filed"]:
        tests = LoadTest.objects.select_related("evaluation", "decision", "project")
        anchors = Anchor.objects.select_related(
            "project", "work_front", "ground_zone", "anchor_type", "replaced_by"
        ).prefetch_related(
            Prefetch("load_tests", tests.defer("evaluation__sheet", "evaluation__wording")),
            *("nonconformities__closed_by", "doubts__closed_by", "recordfiles__attachment"),
            Prefetch("load_cells", LoadCell.objects.only("anchor")),
        )
        records = defaultdict(list)
        current = Record.objects.current().filter(anchor__in=ids)
        for record in current.select_related("author", "protocol"):
            records[record.anchor_id].append(record)
        sealed = Seal.objects.filter(subject_id__in=[r.pk for e in records.values() for r in e])
        pairs = sealed.filter(kind="record").values_list("subject_id", "digest")
        digests = {key: digest for key, digest in pairs if key}
        decided = Seal.objects.filter(decision__load_test__anchor__in=ids, withdraws=False)
        seals = {s.decision_id: s for s in decided.select_related("certificate__file")}
        files = [cls(anchor) for anchor in anchors.filter(pk__in=ids)]
        doubted = {*Anchor.objects.filter(IN_DOUBT, pk__in=ids).values_list("pk", flat=True)}
        days = days_tested(ids, files[0].anchor.project.zone) if files else {}
        for file in files:
            key, own = file.anchor.pk, file.anchor.load_tests.all()
            file.records, file.digests, file.tested_on = records[key], digests, days[key]
            file.tests = [test for test in reversed(own) if not test.cancelled]
            file.governing, file.seals, file.currencies = governing_among(own), {}, {}
            for test in file.tests:
                if test.decision and (seal := seals.get(test.decision.pk)):
                    test.decision.load_test, seal.decision = test, test.decision
                    file.seals[test.pk] = seal
                    file.currencies[test.pk] = currency_given(seal, file.governing, key in doubted)
        return files

    @property
    def missing(self) -> list[str]:
        """What every anchor should have on record, and this one lacks."""
        forms = [FORMS[key] for key in forms_of(self.anchor)]
        lacking = [form for form in forms if not form.repeats and not self.of(form.key)]
        covered = self.tests or self.anchor.sample in (
            Sample.PASSED,
            Sample.PASSED_AFTER_FAILURE,
        )
        return [_("Load test")] * (not covered) + [say(form.title) for form in lacking]


def anchor_document(file: Filed) -> Document | None:
    """None if it would say no more than its line in the register and its one certificate."""
    anchor = file.anchor
    found = [
        *section(_("Doubts"), _doubts_table(anchor)),
        *section(_("Nonconformities"), nonconformity_table(list(anchor.nonconformities.all()))),
    ]
    for form in FORMS.values():
        for record in file.of(form.key):
            filed = filed_record(file, record, 2, file.digests.get(record.pk, ""))
            found += section(f"{say(form.title)} · v{record.version}", filed)
    is_monitored = file.of(RESIDUAL_LOAD.key) or anchor.load_cells.all()
    if is_monitored and (drawn := History(file, Protocol.in_force(anchor.project_id)).charts()):
        found.append(blocks.charts(drawn))
    if not (found or anchor.replaced_by or file.tests[1:]):
        return None
    status = blocks.badge(anchor.status, anchor.get_status_display())
    successor = f"{_('Replaced by')} {anchor.replaced_by}" if anchor.replaced_by else ""
    body = [
        blocks.outcome((_("Status"), status, successor or anchor.get_sample_display())),
        *([blocks.notice(", ".join(file.missing), _("Not on record"))] if file.missing else []),
        blocks.facts(place_of(anchor), tight=True),
        *([_tests_table(file)] if file.tests else []),
        *found,
    ]
    return Document(_("Anchor"), anchor.name, body)


def _doubts_table(anchor: Anchor) -> list[Block]:
    rows: list[list[Cell]] = [
        [
            doubt.message,
            blocks.badge("decided" if doubt.closed_at else "conflict", doubt.get_stage_display()),
            f"{doubt.closed_by}, {when(doubt.closed_at)}: {doubt.reason}"
            if doubt.closed_at
            else "",
        ]
        for doubt in anchor.doubts.all()
        if doubt.stage != Stage.LAPSED
    ]
    return [blocks.table([_("Doubt"), _("State"), _("Reason")], rows)] if rows else []


def _tests_table(file: Filed) -> Block:
    rows: list[list[Cell]] = []
    for test in file.tests:
        judged, decision = test.evaluation if test.judged else None, test.decision
        if (currency := file.currencies.get(test.pk)) is None:
            standing = blocks.badge("", _("DRAFT: not decided"))
        elif currency == "current":
            standing = blocks.badge("current", _("Current"))
        elif currency == "under review":
            standing = blocks.badge("conflict", _("Under review"))
        else:
            standing = blocks.badge("superseded", _("Superseded"))
        rows.append(
            [
                f"{test.get_kind_display()} #{test.number}",
                say(title_of(test.inputs)),
                blocks.badge(judged.verdict, judged.get_verdict_display()) if judged else NOTHING,
                blocks.badge(decision.decision, decision.get_decision_display())
                if decision
                else NOTHING,
                standing,
            ]
        )
    head = [_("Load test"), _("Method"), _("Verdict"), _("Decision"), _("Test certificate")]
    return blocks.table(head, rows)
