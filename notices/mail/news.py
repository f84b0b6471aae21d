"""Fails, doubts, returned tests and silent load cells: when each is news, and how it is told."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from anchorsite.models import User
from anchorsite.templatetags.ui import when
from designs.models import Anchor, Member, Project, Status
from notices.mail.letters import post, readers
from notices.mail.text import Mail, link, of_project, some_of
from notices.models import Letter, Topic
from testing.models import Choice, Decision, Doubt, LoadCell, LoadTest, Seal, State, Verdict
from testing.models.load_tests import UNDECIDED

TOPICS = (Topic.FAIL, Topic.DOUBT, Topic.RETURN, Topic.SILENCE)
MOST_ITEMS = 20


def tell_of_fails_and_doubts(anchors: Sequence[Anchor], **_signal: Any) -> None:
    """Whatever raised them. However a verdict flickers, it is told once open, once submitted."""
    if not settings.SENDS_MAIL:
        return
    found = []
    for anchor in anchors:
        row = anchor.acceptance
        found += [(Topic.DOUBT, doubt["id"], "") for doubt in row.get("doubts", ())]
        if row.get("verdict") == Verdict.FAIL and not row.get("decided_at"):
            state = State.OPEN if anchor.test_status == Status.IN_TEST else State.SUBMITTED
            found.append((Topic.FAIL, row["load_test_id"], state))
    if found:
        _post(found, readers(Topic.FAIL).filter(project=anchors[0].project_id))


def tell_of_return(seal: Seal, **_signal: Any) -> None:
    decision = seal.its_decision
    if not settings.SENDS_MAIL or decision.decision != Choice.RETURN:
        return
    test = decision.load_test
    # If it fails again, that is news again.
    Letter.objects.filter(topic=Topic.FAIL, about=str(test.pk)).delete()
    crew = {test.started_by_id, *test.submitters.values_list("pk", flat=True)}
    crew.update(test.readings.order_by().values_list("author", flat=True).distinct())
    members = readers(Topic.RETURN).filter(project=test.project_id, user__in=crew)
    _post([(Topic.RETURN, str(decision.pk), "")], members.exclude(user=decision.decided_by_id))


def tell_of_silence(cell: LoadCell, **_signal: Any) -> None:
    if settings.SENDS_MAIL:
        news = (Topic.SILENCE, str(cell.pk), str(cell.silent_at))
        _post([news], readers(Topic.SILENCE).filter(project=cell.project_id))


def _post(news: Sequence[tuple[str, str, str]], members: QuerySet[Member]) -> None:
    letters = [
        Letter(topic=topic, about=about, occasion=occasion, user_id=user_id, project_id=project_id)
        for user_id, project_id in members.values_list("user", "project")
        for topic, about, occasion in news
    ]
    post(letters)


class Item(NamedTuple):
    letters: list[Letter]
    headline: str
    lines: list[str]


def still_news(letters: Sequence[Letter], reader: User) -> list[Item]:
    """As things stand now: a slip that was corrected meanwhile alarms nobody."""
    about: dict[str, dict[str, list[Letter]]] = {topic: defaultdict(list) for topic in TOPICS}
    for letter in letters:
        about[letter.topic][letter.about].append(letter)
    return [
        *_doubts(about[Topic.DOUBT], reader),
        *_fails(about[Topic.FAIL]),
        *_returns(about[Topic.RETURN]),
        *_silences(about[Topic.SILENCE]),
    ]


def _fails(letters: dict[str, list[Letter]]) -> Iterator[Item]:
    # A supervisor who returned or reopened it has seen this very result.
    tests = LoadTest.objects.filter(
        pk__in=letters,
        state__in=UNDECIDED,
        cancelled=False,
        evaluation__verdict=Verdict.FAIL,
        evaluation__decisions=None,
    )
    light = tests.select_related("anchor", "project", "evaluation").defer("evaluation__sheet")
    for test in light.order_by("anchor__sort_key"):
        is_open = test.state == State.OPEN
        headline = _("%(test)s is failing") if is_open else _("%(test)s has failed")
        checks = test.evaluation.result["checks"] if test.evaluation else []
        lines = [
            f"{test.get_kind_display()}, {when(test.started)}.",
            *(f"- {c['title']}: {c['message']}" for c in checks if c["status"] == "fail"),
            _("The test is still open, so its verdict may change.")
            if is_open
            else _("It awaits a supervisor's decision."),
            link(test.get_absolute_url()),
        ]
        yield Item(letters[str(test.pk)], headline % {"test": test}, lines)


def _doubts(letters: dict[str, list[Letter]], reader: User) -> Iterator[Item]:
    groups = defaultdict(list)
    doubts = Doubt.objects.waiting().filter(pk__in=letters).exclude(raised_by=reader)
    for doubt in doubts.select_related("anchor").order_by("anchor__sort_key"):
        groups[doubt.key].append(doubt)
    for group in groups.values():
        headline = _("Acceptance in doubt: %(anchors)s") % {"anchors": some_of(group)}
        told = [letter for doubt in group for letter in letters[str(doubt.pk)]]
        yield Item(told, headline, [group[0].message, link(group[0].get_absolute_url())])


def _returns(letters: dict[str, list[Letter]]) -> Iterator[Item]:
    decisions = Decision.objects.filter(pk__in=letters, load_test__state=State.OPEN)
    for decision in decisions.select_related("load_test__anchor", "decided_by").order_by("pk"):
        test = decision.load_test
        said = f"{decision.decided_by}, {when(decision.decided_at)}:"
        lines = [said, *(f"> {line}" for line in decision.comment.splitlines())]
        headline = _("%(test)s was returned") % {"test": test}
        yield Item(letters[str(decision.pk)], headline, [*lines, link(test.get_absolute_url())])


def _silences(letters: dict[str, list[Letter]]) -> Iterator[Item]:
    """All in one, as a logger that stops takes all its cells with it."""
    silent = LoadCell.objects.silent().filter(pk__in=letters).select_related("anchor", "project")
    if cells := list(silent.defer("outline").order_by("anchor__sort_key")):
        headline = _("Load cells that are silent: %(anchors)s") % {"anchors": some_of(cells)}
        told = [letter for cell in cells for letter in letters[str(cell.pk)]]
        advice = _("No reading has arrived for longer than usual. Check the logger and its cables.")
        yield Item(
            told, headline, [advice, link(reverse("monitoring", args=[cells[0].project.code]))]
        )


def news_mail(project: Project, reader: User, items: Sequence[Item]) -> Mail:
    subject = items[0].headline
    if len(items) > 1:
        subject += ", " + _("and %(count)s more") % {"count": len(items) - 1}
    paragraphs = ["\n".join([item.headline, *item.lines]) for item in items[:MOST_ITEMS]]
    if len(items) > MOST_ITEMS:
        rest = _("There are %(count)s in all. See everything that is waiting:")
        overview = link(reverse("overview", args=[project.code]))
        paragraphs.append(f"{rest % {'count': len(items)}}\n{overview}")
    return of_project(project, reader.email, subject, paragraphs)
