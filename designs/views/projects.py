from functools import partial

from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from anchorsite.accounts.actions import require_administrator
from anchorsite.accounts.second_factor.actions import held_by
from anchorsite.accounts.second_factor.forms import RuleForm
from anchorsite.audit.history import history_page
from anchorsite.models import AuditEvent
from anchorsite.web.forms import Request, form_page, posted
from designs import forms
from designs.access import (
    SUPERVISORS,
    open_project,
    project_context,
    supervises,
    tab_page,
    visible_project,
)
from designs.actions import projects as actions
from designs.models import Project


def home(request: Request) -> HttpResponse:
    mine = Project.objects.visible_to(request.user)
    context = {
        "projects": [(project, project.counts) for project in mine if not project.archived_at],
        "archived": [project for project in mine if project.archived_at],
        "others": Project.objects.exclude(pk__in=mine) if request.user.is_superuser else [],
    }
    return render(request, "designs/home.html", context)


def add_project(request: Request) -> HttpResponse:
    require_administrator(request.user)
    form = forms.NewProjectForm(posted(request))

    def save() -> HttpResponse:
        values = {name: form.cleaned_data[name] for name in form.Meta.fields}
        return redirect(actions.add_project(request.user, values, form.cleaned_data["role"]))

    template = "designs/new_project.html"
    return form_page(request, form, save, template, title=_("New project"), back=reverse("home"))


def listed_project(request: Request, code: str) -> Project:
    """An administrator sees every project's name and members, and nothing else of it."""
    if request.user.is_superuser:
        return get_object_or_404(Project, code=code)
    return visible_project(request.user, code)


def edit_project(request: Request, code: str) -> HttpResponse:
    project = listed_project(request, code)
    actions.require_manager(request.user, project)
    form = forms.ProjectForm(posted(request), instance=Project.objects.get(pk=project.pk))
    back = reverse("members", args=[code])

    def save() -> None:
        actions.change_project(request.user, project, form.cleaned_data)

    context = project_context(request.user, project)
    return form_page(request, form, save, title=_("Project details"), back=back, **context)


def archive_project(request: Request, code: str) -> HttpResponse:
    project, context = open_project(request, code, SUPERVISORS)
    return form_page(
        request,
        Form(posted(request)),
        partial(actions.archive_project, request.user, project),
        title=_("Archive %(code)s?") % {"code": code},
        lead=_(
            "Its members can still read and export it, but not change it, and tablets no longer"
            " offer it. A supervisor can bring it back. So does field work that arrives late,"
            " which is stored as usual."
        ),
        button=_("Archive the project"),
        back=project.get_absolute_url(),
        **context,
    )


@require_POST
def bring_back(request: Request, code: str) -> HttpResponse:
    project = visible_project(request.user, code)
    actions.bring_back(request.user, project)
    return redirect(project)


def members(request: Request, code: str) -> HttpResponse:
    project = listed_project(request, code)
    if request.method == "POST":
        actions.require_manager(request.user, project)
    form = forms.MemberForm(posted(request), project)

    def save() -> HttpResponse:
        data = form.cleaned_data
        actions.set_role(request.user, project, data["user"], data["role"])
        return redirect("members", code)

    context = project_context(request.user, project)
    people = project.members.select_related("user").annotate(second_factor=held_by("user"))
    return form_page(
        request,
        form,
        save,
        "designs/members.html",
        members=people.order_by("role", "user__username"),
        may_manage=request.user.is_superuser or supervises(request.user, project.pk),
        tab="members",
        **context,
    )


def second_factor_rule(request: Request, code: str) -> HttpResponse:
    project = listed_project(request, code)
    actions.require_manager(request.user, project)
    form = RuleForm(posted(request), initial={"required": project.requires_second_factor})

    def save() -> None:
        actions.set_second_factor_rule(request.user, project, form.cleaned_data["required"])

    context = project_context(request.user, project) | {"back": reverse("members", args=[code])}
    return form_page(request, form, save, title=_("Second factor"), tab="members", **context)


def edit_member(request: Request, code: str, member_id: int) -> HttpResponse:
    project = listed_project(request, code)
    actions.require_manager(request.user, project)
    member = get_object_or_404(project.members, pk=member_id)
    form = forms.RoleForm(posted(request), initial={"role": member.role})
    back = reverse("members", args=[code])

    def save() -> HttpResponse:
        role = form.cleaned_data["role"]
        actions.set_role(request.user, project, member.user, role)
        return redirect(back if role or member.user != request.user else "home")

    context = project_context(request.user, project)
    return form_page(request, form, save, title=member.user, back=back, tab="members", **context)


def history(request: Request, code: str) -> HttpResponse:
    project = visible_project(request.user, code)
    context = {"events": history_page(request, AuditEvent.objects.filter(project_id=project.pk))}
    return tab_page(request, project, "history", "designs/history.html", context)
