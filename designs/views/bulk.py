"""One change to many anchors: those ticked in the list, or all that its filters match."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from anchorsite.web.forms import Request, form_page, posted
from designs.access import RECORDERS, open_project
from designs.actions import anchors as actions
from designs.forms import AnchorForm
from designs.listing import AnchorFilterForm
from designs.models import Anchor, Project, Status

_ACCEPTED = (Status.ACCEPTED, Status.ACCEPTED_WITH_RESERVATION)


class BulkForm(AnchorForm):
    anchor = forms.ModelMultipleChoiceField(Anchor.objects.none(), widget=forms.MultipleHiddenInput)

    class Meta(AnchorForm.Meta):
        fields = [*actions.PARTS, "installed_on", "level_m"]
        help_texts: dict[str, Any] = {}

    def __init__(self, data: Any, project: Project, **options: Any) -> None:
        super().__init__(data, project, **options)
        fields: Any = self.fields
        fields["anchor"].queryset = project.anchors.filter(removed=False)
        for key in actions.PARTS:
            fields[key].required, fields[key].empty_label = False, gettext_lazy("As it is")


def change_anchors(request: Request, code: str) -> HttpResponse:
    """The form carries the anchors' ids, so that it changes the very ones that it named."""
    project, context = open_project(request, code, RECORDERS)
    filters = AnchorFilterForm(request.GET, project)
    back = f"{project.get_absolute_url()}?{filters.query(sort=filters.sort)}"
    try:
        anchors = _chosen(posted(request) or request.GET, filters)
    except ValidationError as error:
        messages.error(request, error.messages[0])
        return redirect(back)
    ids = [anchor.pk for anchor in anchors]
    form = BulkForm(posted(request), project, initial={"anchor": ids})

    def save() -> None:
        if "remove" in request.POST:
            actions.remove_anchors(request.user, project, ids)
            messages.success(request, _("Anchors removed: %(count)s.") % {"count": len(ids)})
            return
        given = {key: form.cleaned_data[key] for key in form.Meta.fields}
        values = {key: value for key, value in given.items() if value is not None}
        if not values:
            raise ValidationError(_("Fill in what is to change."))
        changed = actions.change_anchors(request.user, project, ids, values)
        messages.success(request, _("Anchors changed: %(count)s.") % {"count": len(changed)})
        accepted = [anchor.pk for anchor in anchors if anchor.status in _ACCEPTED]
        if doubted := list(Anchor.objects.filter(pk__in=accepted, status=Status.AWAITING_REVIEW)):
            said = _("This puts an acceptance in doubt, for a supervisor to review: %(names)s.")
            messages.warning(request, said % {"names": actions.some_names(doubted)})

    return form_page(
        request,
        form,
        save,
        "designs/bulk.html",
        title=_("Change anchors (%(count)s)") % {"count": len(ids)},
        lead=actions.some_names(anchors, 60),
        accepted_count=sum(anchor.status in _ACCEPTED for anchor in anchors),
        all_planned=all(anchor.status == Status.PLANNED for anchor in anchors),
        back=back,
        tab="anchors",
        **context,
    )


def _chosen(asked: Any, filters: AnchorFilterForm) -> list[Anchor]:
    standing = filters.project.anchors.filter(removed=False).only("project", "name", "status")
    if "all" in asked:
        found = list(filters.narrow(standing)[: actions.MOST_AT_ONCE + 1])
    else:
        ids = {forms.UUIDField().clean(each) for each in asked.getlist("anchor")}
        found = list(standing.filter(pk__in=ids))
        if len(found) != len(ids):
            raise ValidationError(actions.GONE)
    if not 0 < len(found) <= actions.MOST_AT_ONCE:
        message = _("Tick the anchors to change: at most %(most)s at a time.")
        raise ValidationError(message % {"most": actions.MOST_AT_ONCE})
    return found
