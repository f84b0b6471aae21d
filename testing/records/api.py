"""An anchor's records and nonconformities over REST."""

from typing import Any
from uuid import UUID, uuid4

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import path, reverse
from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers
from rest_framework.decorators import parser_classes
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response

from anchorsite.rest.checks import CheckSerializer
from anchorsite.rest.fields import Body
from anchorsite.rest.pages import PageQuery, page_of, paged, valid
from anchorsite.rest.routes import SignedInRequest, described, route
from anchorsite.web.forms import LONGEST_REASON
from anchorsite.web.languages import active_language
from designs.access import RECORDERS, SUPERVISORS, require, visible_anchor, visible_project
from designs.actions.anchors import replace_anchor
from testing.attachments.views import attachment
from testing.models import Nonconformity, Record, RecordFile, Standing
from testing.records import across, actions
from testing.records.checking import AnchorFile
from testing.records.forms import FORMS


class RecordSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    form = serializers.ChoiceField(list(FORMS))
    series = serializers.UUIDField(help_text="The same in all versions of one record.")
    version = serializers.IntegerField()
    standing = serializers.ChoiceField(Standing.values)
    data = serializers.DictField()  # type: ignore[assignment]
    reason = serializers.CharField(allow_blank=True)
    protocol_version = serializers.IntegerField(source="protocol.version", allow_null=True)
    author = serializers.CharField(source="author.username")
    received_at = serializers.DateTimeField()
    checks = CheckSerializer(many=True)


class NonconformitySerializer(serializers.Serializer):
    id = serializers.IntegerField()
    anchor_id = serializers.UUIDField()
    anchor = serializers.CharField(source="anchor.name")
    check = CheckSerializer(source="finding")
    breached = serializers.BooleanField(help_text="False once the record has been mended.")
    opened_at = serializers.DateTimeField()
    closed_at = serializers.DateTimeField(allow_null=True)
    closed_by = serializers.CharField(source="closed_by.username", allow_null=True)
    reason = serializers.CharField(allow_blank=True)


class FileSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    form = serializers.ChoiceField(list(FORMS))
    name = serializers.CharField(source="attachment.name")
    sha256 = serializers.CharField(source="attachment.sha256")
    url = serializers.SerializerMethodField()

    def get_url(self, file: RecordFile) -> str:
        return reverse("api-attachment", args=[file.attachment_id])


class AnchorSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    project = serializers.CharField()
    name = serializers.CharField()
    status = serializers.CharField()
    figures = serializers.DictField(help_text="The `anchor` of a sheet, with as-built lengths.")
    replaced_by = serializers.UUIDField(allow_null=True)
    load_tests = serializers.ListField(child=serializers.UUIDField())
    records = RecordSerializer(many=True, help_text="Every version, oldest first.")
    files = FileSerializer(many=True)
    nonconformities = NonconformitySerializer(many=True)


class FormSerializer(serializers.Serializer):
    form = serializers.CharField()
    title = serializers.CharField()
    repeats = serializers.BooleanField()
    folded = serializers.BooleanField(help_text="Whether few anchors have one.")
    sections = serializers.ListField(child=serializers.DictField())


class DraftSerializer(Body):
    id = serializers.UUIDField(default=uuid4)
    form = serializers.ChoiceField(list(FORMS))
    data = serializers.JSONField(help_text="Keys and units: `record-forms/`.")  # type: ignore[assignment]
    replaces = serializers.UUIDField(required=False, allow_null=True)
    reason = serializers.CharField(max_length=LONGEST_REASON, required=False, allow_blank=True)


class ReasonSerializer(Body):
    reason = serializers.CharField(max_length=LONGEST_REASON)


class SettleSerializer(ReasonSerializer):
    use = serializers.BooleanField()


class ReplaceSerializer(Body):
    replaced_by = serializers.UUIDField(allow_null=True)
    reason = serializers.CharField(
        max_length=LONGEST_REASON,
        required=False,
        allow_blank=True,
        help_text="Needed for an anchor that is far off, weaker or in use.",
    )


class UploadSerializer(serializers.Serializer):
    id = serializers.UUIDField(default=uuid4)
    form = serializers.ChoiceField(list(FORMS))
    file = serializers.FileField()


class NonconformityQuery(PageQuery):
    project = serializers.CharField()
    open = serializers.BooleanField(required=False, allow_null=True)
    after = serializers.IntegerField(min_value=0, max_value=2**62, default=0)


def _checked(file: AnchorFile, record: Any) -> Record:
    record.checks = [check.to_json(active_language()) for check in file.checks(record)]
    return record


def _record(request: SignedInRequest, record_id: UUID) -> Record:
    return get_object_or_404(Record.objects.visible_to(request.user), pk=record_id)


def _record_answer(request: SignedInRequest, record_id: UUID, status: int = 200) -> Response:
    record = _record(request, record_id)
    return Response(RecordSerializer(_checked(AnchorFile(record.anchor), record)).data, status)


def _anchor_answer(request: SignedInRequest, anchor_id: UUID) -> Response:
    found = visible_anchor(request.user, anchor_id)
    file = AnchorFile(found)
    whole = {
        **{key: getattr(found, key) for key in ("id", "project", "name", "status")},
        "figures": found.sheet_data(),
        "replaced_by": found.replaced_by_id,
        "load_tests": found.load_tests.values_list("pk", flat=True),
        "records": [_checked(file, r) for r in found.records.select_related("author", "protocol")],
        "files": found.recordfiles.select_related("attachment"),
        "nonconformities": found.nonconformities.select_related("closed_by"),
    }
    return Response(AnchorSerializer(whole).data)


def _writes(name: str, body: Any, answer: Any, *more: int) -> Any:
    return described(name, dict.fromkeys((200, *more), answer), 400, 403, 404, 409, body=body)


@described("record_forms", page_of(FormSerializer))
@route("GET")
def record_forms(request: SignedInRequest) -> Response:
    """The keys, units and ranges of each kind of record."""
    forms = [form.to_json(active_language()) for form in FORMS.values()]
    return Response({"next": None, "results": forms})


@described("anchor", AnchorSerializer, 404)
@route("GET")
def anchor(request: SignedInRequest, anchor_id: UUID) -> Response:
    """All that is on record of an anchor."""
    return _anchor_answer(request, anchor_id)


@_writes("replace_anchor", ReplaceSerializer, AnchorSerializer)
@route("POST")
def replace(request: SignedInRequest, anchor_id: UUID) -> Response:
    """Link a rejected anchor to the one that takes its place."""
    found = visible_anchor(request.user, anchor_id)
    require(request.user, found.project_id, SUPERVISORS)
    body = valid(ReplaceSerializer, request.data)
    others = found.project.anchors.filter(removed=False)
    other = body["replaced_by"] and get_object_or_404(others, pk=body["replaced_by"])
    replace_anchor(request.user, found, other, body.get("reason", ""))
    return _anchor_answer(request, anchor_id)


@_writes("write_record", DraftSerializer, RecordSerializer, 201)
@route("POST")
def write(request: SignedInRequest, anchor_id: UUID) -> Response:
    """A record, or its next version. A breach is stored too, and opens a nonconformity."""
    found = visible_anchor(request.user, anchor_id)
    require(request.user, found.project_id, RECORDERS)
    draft = actions.Draft(**valid(DraftSerializer, request.data))
    outcome = actions.save_record(request.user, found, draft)
    return _record_answer(request, draft.id, 201 if outcome == "stored" else 200)


@_writes("settle_record", SettleSerializer, RecordSerializer)
@route("POST")
def settle(request: SignedInRequest, record_id: UUID) -> Response:
    """Use or dismiss a tablet's version that was set aside."""
    record = _record(request, record_id)
    require(request.user, record.project_id, RECORDERS)
    actions.settle_record(request.user, record, **valid(SettleSerializer, request.data))
    return _record_answer(request, record_id)


@_writes("withdraw_record", ReasonSerializer, RecordSerializer)
@route("POST")
def withdraw(request: SignedInRequest, record_id: UUID) -> Response:
    """Withdraw a record of a kind that repeats, such as an insulation test."""
    record = _record(request, record_id)
    require(request.user, record.project_id, RECORDERS)
    actions.withdraw_record(request.user, record, **valid(ReasonSerializer, request.data))
    return _record_answer(request, record_id)


@_writes("attach_file", UploadSerializer, FileSerializer, 201)
@route("POST")
@parser_classes([MultiPartParser])
def upload(request: SignedInRequest, anchor_id: UUID) -> Response:
    """Attach a photo or a document to a record."""
    found = visible_anchor(request.user, anchor_id)
    require(request.user, found.project_id, RECORDERS)
    body = valid(UploadSerializer, request.data)
    sent = body["file"]
    file, new = actions.attach(request.user, found, body["form"], body["id"], sent.name, sent)
    return Response(FileSerializer(file).data, 201 if new else 200)


@described("attachment", {(200, "*/*"): OpenApiTypes.BINARY}, 404)
@route("GET")
def download(request: SignedInRequest, attachment_id: UUID) -> HttpResponseBase:
    """A stored file."""
    return attachment(request._request, attachment_id)  # type: ignore[arg-type]


@described("nonconformities", page_of(NonconformitySerializer), 400, 404, query=NonconformityQuery)
@route("GET")
def nonconformities(request: SignedInRequest) -> Response:
    """A project's nonconformities, oldest first."""
    query = valid(NonconformityQuery, request.query_params)
    project = visible_project(request.user, query["project"])
    rows = Nonconformity.objects.filter(project=project, pk__gt=query["after"])
    if query.get("open") is not None:
        rows = rows.filter(closed_at__isnull=query["open"])
    related = rows.select_related("anchor", "closed_by")
    page, following = paged(request, related, query["page_size"], lambda row: ("after", row.pk))
    return Response({"next": following, "results": NonconformitySerializer(page, many=True).data})


@_writes("close_nonconformity", ReasonSerializer, NonconformitySerializer)
@route("POST")
def close(request: SignedInRequest, nonconformity_id: int) -> Response:
    """Close a nonconformity, with a reason."""
    found = get_object_or_404(Nonconformity.objects.visible_to(request.user), pk=nonconformity_id)
    require(request.user, found.project_id, SUPERVISORS)
    actions.close_nonconformity(request.user, found, **valid(ReasonSerializer, request.data))
    return Response(NonconformitySerializer(found).data)


urlpatterns = [
    *across.api,
    path("record-forms/", record_forms, name="api-record-forms"),
    path("anchors/<uuid:anchor_id>/", anchor, name="api-anchor"),
    path("anchors/<uuid:anchor_id>/replace/", replace, name="api-replace-anchor"),
    path("anchors/<uuid:anchor_id>/records/", write, name="api-write-record"),
    path("anchors/<uuid:anchor_id>/files/", upload, name="api-attach-file"),
    path("records/<uuid:record_id>/settle/", settle, name="api-settle-record"),
    path("records/<uuid:record_id>/withdraw/", withdraw, name="api-withdraw-record"),
    path("attachments/<uuid:attachment_id>/", download, name="api-attachment"),
    path("nonconformities/", nonconformities, name="api-nonconformities"),
    path("nonconformities/<int:nonconformity_id>/close/", close, name="api-close-nonconformity"),
]
