from typing import Any
from uuid import UUID

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from anchorsite.accounts.forms import FirstUserForm
from anchorsite.models import User
from anchorsite.web.forms import Request, form_page, posted
from designs.access import project_context
from designs.actions.projects import require_manager
from designs.forms import MemberForm
from designs.models import Project
from designs.views.projects import listed_project
from notices.invitations import actions
from notices.mail.views import dead_link
from notices.models import Invitation, Letter, Topic
from testing.seals.address import reach_of, site_url


class InvitationForm(forms.ModelForm):
    role = MemberForm.base_fields["role"]
    mail_language = forms.ChoiceField(
        label=gettext_lazy("Language of the mail"), choices=settings.LANGUAGES, required=False
    )

    class Meta:
        model = Invitation
        fields = ["full_name", "role", "email", "mail_language"]
        help_texts = {"email": gettext_lazy("Empty: you pass the link on yourself.")}

    def __init__(self, data: Any, project: Project) -> None:
        super().__init__(data, initial={"mail_language": project.language})
        if not settings.SENDS_MAIL:
            del self.fields["email"], self.fields["mail_language"]


@never_cache
def invitations(request: Request, code: str) -> HttpResponse:
    project = listed_project(request, code)
    require_manager(request.user, project)
    form = InvitationForm(posted(request), project)

    def invite() -> None:
        actions.invite(request.user, project, form.cleaned_data)

    # Only the one who asked sees this page, so its links may take the address they came by.
    site = site_url(request).rstrip("/")
    posted_letters = Letter.objects.filter(project=project, topic=Topic.INVITATION)
    letters = {letter.about: letter for letter in posted_letters}
    return form_page(
        request,
        form,
        invite,
        "invitations/invitations.html",
        back=request.path,
        invitations=[
            (each, site + actions.path_of(each), letters.get(str(each.pk)))
            for each in project.invitations.open()
        ],
        only_here=reach_of(site) == "computer",
        tab="members",
        **project_context(request.user, project),
    )


@require_POST
def withdraw(request: Request, code: str, invitation_id: UUID) -> HttpResponse:
    project = listed_project(request, code)
    actions.withdraw(request.user, get_object_or_404(project.invitations, pk=invitation_id))
    messages.success(request, _("The invitation is withdrawn."))
    return redirect("invitations", code)


@login_not_required
@never_cache
def join(request: HttpRequest) -> HttpResponse:
    if (invited := actions.invited_by_link(request.GET.get("key", ""))) is None:
        advice = _("The invitation was used, was withdrawn or has expired. Ask for another.")
        return dead_link(request, advice)
    page = {"title": _("Invitation"), "lead": actions.in_words(invited.invitation)}
    if isinstance(request.user, User):
        return _join_signed_in(request, request.user, invited.invitation, page)
    form = FirstUserForm(posted(request), initial={"full_name": invited.invitation.full_name})

    def create() -> HttpResponse:
        """It signs nobody in: the sign-in page knows what this installation asks of them."""
        user = actions.join_as_new_user(invited, form.account(), form.cleaned_data["password1"])
        notice = _("Your account is ready. Sign in as %(username)s.")
        messages.success(request, notice % {"username": user.username})
        return _by_sign_in(invited.invitation.project.get_absolute_url())

    return form_page(
        request,
        form,
        create,
        "invitations/join.html",
        button=_("Make my account"),
        sign_in=_by_sign_in(request.get_full_path()).url,
        **page,
    )


def _by_sign_in(then: str) -> Any:
    return redirect(reverse("sign-in", query={"next": then}))


def _join_signed_in(
    request: HttpRequest, user: User, invitation: Invitation, page: dict[str, Any]
) -> HttpResponse:
    def accept() -> HttpResponse:
        actions.join(user, invitation)
        return redirect(invitation.project)

    button = _("Join as %(username)s") % {"username": user.username}
    return form_page(request, forms.Form(posted(request)), accept, button=button, **page)


urlpatterns = [
    path("projects/<slug:code>/invitations/", invitations, name="invitations"),
    path(
        "projects/<slug:code>/invitations/<uuid:invitation_id>/withdraw/",
        withdraw,
        name="withdraw-invitation",
    ),
    path("join/", join, name="join"),
]
