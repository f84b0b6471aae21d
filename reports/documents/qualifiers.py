"""All that a certificate's reader must know beside its verdict, the weightiest first."""

from collections.abc import Iterator

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from anchorsite.plain.inputs import Json
from anchorsite.plain.wording import Message
from anchorsite.templatetags.ui import amount, when
from anchorsite.web.languages import say
from reports.documents import blocks
from reports.documents.blocks import Block
from testing.load_tests import findings
from testing.load_tests.record_warnings import FLAGS
from testing.models import Choice, Decision, LoadTest, Seal
from testing.models.doubts import Stage
from testing.witnessing.signed import Signed


def reduction(load_kn: float, tested_kn: float) -> str:
    return _("%(load)s, in place of %(tested)s") % {
        "load": amount(load_kn, "kN", beside=tested_kn),
        "tested": amount(tested_kn, "kN", beside=load_kn),
    }


def of_decision(decision: Decision) -> Iterator[Block]:
    if load_kn := decision.reduced_lock_off_load_kn:
        said = reduction(load_kn, decision.evaluation.sheet["anchor"]["lock_off_load_kn"])
        yield blocks.notice(said, _("Reduced lock-off load"), "caution")
    if decision.comment:
        yield blocks.notice(decision.comment, _("Comment"))
    if decision.higher_creep_admissible:
        yield blocks.notice(f"{_('Higher creep is admissible')}.")


def withdrawals(test: LoadTest, seal: Seal | None) -> list[Block]:
    """Of the test's decisions before this seal."""
    found = Seal.objects.filter(decision__load_test=test, withdraws=True).select_related("decision")
    return [
        blocks.notice(
            f"{each.its_decision.get_decision_display()}. {each.context['by']},"
            f" {when(each.sealed_at)}: {each.context['reason']}",
            _("Earlier decision withdrawn"),
            "caution",
        )
        for each in (found.filter(position__lt=seal.position) if seal else found)
    ]


def doubts(test: LoadTest, decision: Decision | None) -> Iterator[Block]:
    """Those that were open when it was decided, and that the decision did not end."""
    at = decision.decided_at if decision else timezone.now()
    found = test.anchor.doubts.filter(Q(closed_at=None) | Q(closed_at__gt=at), raised_at__lt=at)
    for doubt in found.exclude(stage__in=(Stage.LISTED, Stage.LAPSED)):
        yield blocks.notice(doubt.message, _("Doubt"), "caution")


def warnings(result: Json, said: list[Json]) -> Iterator[Block]:
    """`said` are the warnings about the record, as against those of the judge."""
    for each in findings.split_notes(result)[0]:
        yield blocks.notice(each["message"], _("By tolerance"), "caution")
    for each in (*result.get("warnings", []), *said):
        if each["id"] not in FLAGS:
            yield blocks.warning(each["message"])


def overrides(context: Json, sheet: Json, result: Json) -> Iterator[Block]:
    if load_kn := sheet.get("proof_load_kn"):
        own = Message("Set for this test to {load:kN}, in place of the method's.", load=load_kn)
        yield blocks.notice(say(own), _("Proof load"), "caution")
    if load_kn := sheet.get("critical_creep_load_kn"):
        by_hand = Message(
            "Set by a supervisor to {load:kN}. As constructed: {constructed}.",
            load=load_kn,
            constructed=amount(result.get("constructed_critical_creep_load_kn"), "kN"),
        )
        text = f"{say(by_hand)} {context['critical_load_reason']}"
        yield blocks.notice(text, _("Critical creep load"), "caution")


def changes(signed: list[Signed], correction_count: int) -> Iterator[Block]:
    for each in signed:
        if each.change_count:
            said = f"{each.signature.name}. {each.standing}"
            yield blocks.notice(said, _("Changed since signing"), "caution")
    if correction_count:
        said = _("Readings corrected or left out: %(count)s. They are listed after this page.")
        yield blocks.notice(said % {"count": correction_count}, _("Corrections"))


def remarks(result: Json, said: list[Json], decision: Decision | None) -> Iterator[Block]:
    if decision and decision.acknowledged and decision.decision != Choice.REJECT:
        yield blocks.notice(_("The supervisor acknowledged each warning by itself."))
    for each in (*findings.split_notes(result)[1], *(e for e in said if e["id"] in FLAGS)):
        yield blocks.notice(each["message"])
