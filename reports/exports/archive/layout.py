"""What an archive holds. The models are found by walking, so a new one needs no line here."""

from functools import cache
from graphlib import TopologicalSorter
from typing import Any

from django.apps import apps
from django.db.models import Model

from anchorsite.models import AuditEvent, User
from designs.models import Project

FORMAT = "anchorsite-project"
VERSION = 1
MANIFEST, PEOPLE = "manifest.json", "people.jsonl"
PERSON = ("id", "username", "full_name")

NOT_OF_A_PROJECT = frozenset(
    (
        *("anchorsite.user", "anchorsite.user_groups", "anchorsite.user_user_permissions"),
        *("anchorsite.apitoken", "designs.changeclock", "sessions.session"),
        *("auth.group", "auth.group_permissions", "auth.permission", "contenttypes.contenttype"),
        *("axes.accessattempt", "axes.accessattemptexpiration"),
        *("axes.accessfailurelog", "axes.accesslog"),
        *("account.emailaddress", "account.emailconfirmation", "mfa.authenticator"),
        *("socialaccount.socialaccount", "socialaccount.socialapp", "socialaccount.socialtoken"),
        *("notices.webhook", "notices.delivery", "notices.invitation"),
        *("notices.letter", "notices.mailchoices"),
    )
)


def links(model: type[Model]) -> list[Any]:
    return [field for field in model._meta.concrete_fields if field.is_relation]


@cache
def project_models() -> dict[type[Model], str]:
    """Each with the lookup that gives its project's id, and after those that it cannot lack."""
    lookups: dict[type[Model], str] = {Project: "pk", AuditEvent: "project_id"}
    reached = [Project]
    for parent in reached:
        for model in apps.get_models(include_auto_created=True):
            needed = [f for f in links(model) if f.related_model is parent and not f.null]
            if needed and model not in lookups and model._meta.label_lower not in NOT_OF_A_PROJECT:
                lookups[model] = f"{needed[0].name}__{lookups[parent]}"
                reached.append(model)  # type: ignore[arg-type]
    needs = {
        model: [f.related_model for f in links(model) if not f.null and f.related_model is not User]
        for model in lookups
    }
    needs[AuditEvent] = [model for model in lookups if model is not AuditEvent]
    return {model: lookups[model] for model in TopologicalSorter(needs).static_order()}


def stored_files(project: Project) -> dict[str, Model]:
    """By hash, with a row that names each. A field called `sha256` always names a stored file."""
    return {
        row.sha256: row  # type: ignore[attr-defined]
        for model, lookup in project_models().items()
        if any(field.name == "sha256" for field in model._meta.concrete_fields)
        for row in model._base_manager.filter(**{lookup: project.pk}).exclude(sha256="")
    }


def rows_name(model: type[Model]) -> str:
    return f"rows/{model._meta.label_lower}.jsonl"


def stored_name(sha256: str) -> str:
    return f"files/{sha256}"
