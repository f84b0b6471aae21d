from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import include, path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from anchorsite.plain.inputs import Json
from anchorsite.web.forms import Request, form_page, posted
from designs.access import SUPERVISORS, open_project
from notices.models import Webhook
from notices.webhooks import actions
from notices.webhooks.addresses import LONGEST_URL
from notices.webhooks.listing import webhooks_of

PAGE_SIZE = 50
LIST = "webhooks/webhooks.html"


class WebhookForm(forms.Form):
    url = forms.CharField(
        label=gettext_lazy("Address to send to"),
        max_length=LONGEST_URL,
        widget=forms.URLInput({"placeholder": "https://"}),
    )


@never_cache
def webhooks(request: Request, code: str) -> HttpResponse:
    project, context = open_project(request, code, SUPERVISORS)
    context |= {"tab": "members", "webhooks": webhooks_of(project)}
    form = WebhookForm(posted(request))

    def add() -> HttpResponse:
        secret = actions.add_webhook(request.user, project, form.cleaned_data["url"]).secret
        return render(request, LIST, context | {"form": WebhookForm(), "secret": secret})

    return form_page(request, form, add, LIST, **context)


def _open_webhook(request: Request, code: str, webhook_id: int) -> tuple[Webhook, Json]:
    project, context = open_project(request, code, SUPERVISORS)
    return get_object_or_404(webhooks_of(project), pk=webhook_id), context | {"tab": "members"}


@require_safe
def delivery_log(request: Request, code: str, webhook_id: int) -> HttpResponse:
    webhook, context = _open_webhook(request, code, webhook_id)
    page = Paginator(webhook.deliveries.order_by("-pk"), PAGE_SIZE).get_page(
        request.GET.get("page")
    )
    return render(request, "webhooks/webhook.html", context | {"webhook": webhook, "page": page})


@require_POST
def try_webhook(request: Request, code: str, webhook_id: int) -> HttpResponse:
    webhook, _context = _open_webhook(request, code, webhook_id)
    actions.try_webhook(request.user, webhook)
    messages.success(request, _("A test message is on its way. Reload to see the answer."))
    return redirect(webhook)


@require_POST
def take_over(request: Request, code: str, webhook_id: int) -> HttpResponse:
    webhook, _context = _open_webhook(request, code, webhook_id)
    actions.take_over(request.user, webhook)
    return redirect(webhook)


def remove_webhook(request: Request, code: str, webhook_id: int) -> HttpResponse:
    webhook, context = _open_webhook(request, code, webhook_id)
    return form_page(
        request,
        forms.Form(posted(request)),
        lambda: actions.remove_webhook(request.user, webhook),
        title=_("Remove the webhook to %(host)s") % {"host": webhook},
        lead=_("Its secret, its log and the messages that are waiting go with it."),
        button=_("Remove"),
        back=reverse("webhooks", args=[code]),
        **context,
    )


_routes = [
    path("", webhooks, name="webhooks"),
    path("<int:webhook_id>/", delivery_log, name="webhook"),
    path("<int:webhook_id>/test/", try_webhook, name="try-webhook"),
    path("<int:webhook_id>/take-over/", take_over, name="take-over-webhook"),
    path("<int:webhook_id>/remove/", remove_webhook, name="remove-webhook"),
]
urlpatterns = [path("projects/<slug:code>/webhooks/", include(_routes))]
