from base64 import b64decode
from typing import Any

from django.core.files.base import ContentFile
from django.shortcuts import get_object_or_404
from django.urls import include, path
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.response import Response

from anchorsite.plain.inputs import InputError
from anchorsite.plain.wording import Message
from anchorsite.rest.fields import Body, Quantity
from anchorsite.rest.pages import PageQuery, page_of, paged, valid
from anchorsite.rest.routes import SignedInRequest, described, route
from anchorsite.web.forms import LONGEST_REASON
from designs.access import RECORDERS, SUPERVISORS, require, visible_project
from testing.acceptance.status import moment
from testing.load_tests.sheet_schema import SpecificationSerializer
from testing.methods.built_in import BUILT_IN
from testing.methods.project.copies import copy_of
from testing.models import Kind, Protocol
from testing.protocol import actions
from testing.protocol.content import content
from testing.protocol.counts import counts
from testing.protocol.design import changed_since, design_of, fingerprint
from testing.protocol.fields import COUNTS, MONTHS, MOST_MONTHS, MOST_PLANNED, RANGES, WRITTEN
from testing.protocol.own_methods import originals


def _field(key: str) -> serializers.Field:
    if key in RANGES:
        quantity = Quantity(RANGES[key])
        quantity.allow_null = Protocol._meta.get_field(key).null
        return quantity
    if key in (*COUNTS, *MONTHS):
        least, most = (1, MOST_MONTHS) if key in MONTHS else (0, MOST_PLANNED)
        return serializers.IntegerField(
            min_value=least, max_value=most, required=False, allow_null=True
        )
    if key == "test_method":
        return serializers.ChoiceField(list(BUILT_IN), required=False, allow_blank=True)
    if key == "witnessed_kinds":
        kinds = serializers.ChoiceField(Kind.values)
        return serializers.ListField(child=kinds, required=False, max_length=len(Kind.values))
    longest = getattr(Protocol._meta.get_field(key), "max_length", None)
    return serializers.CharField(max_length=longest, required=False, allow_blank=True)


class OwnMethodsSerializer(Body):
    def get_fields(self) -> dict[str, serializers.Field]:
        return {
            kind: SpecificationSerializer(required=False, allow_null=True) for kind in Kind.values
        }


@extend_schema_field(OwnMethodsSerializer)
class OwnMethodsField(serializers.JSONField):
    """Left for the judge's own reader."""


class CopySerializer(serializers.Serializer):
    kind = serializers.ChoiceField(Kind.values)
    specification = SpecificationSerializer()


class Written(Body):
    own_methods = OwnMethodsField(
        required=False, help_text="By kind of test. A kind left out stays, and null removes it."
    )

    def get_fields(self) -> dict[str, serializers.Field]:
        return super().get_fields() | {key: _field(key) for key in WRITTEN}


class DrawingFileSerializer(Body):
    name = serializers.CharField(max_length=150)
    base64 = serializers.CharField()


class ProtocolDraftSerializer(Written):
    drawing_file = DrawingFileSerializer(required=False, allow_null=True)


class ProtocolSerializer(Written):
    version = serializers.IntegerField()
    state = serializers.ChoiceField(["draft", "sent_back", "approved"])
    drafted_by = serializers.CharField(allow_null=True)
    drafted_at = serializers.DateTimeField()
    reviewed_by = serializers.CharField(allow_null=True)
    review_comment = serializers.CharField()
    approved_at = serializers.DateTimeField(allow_null=True)
    drawing_file_url = serializers.CharField(allow_null=True)


class WholeProtocolSerializer(ProtocolSerializer):
    in_force = serializers.BooleanField()
    fingerprint = serializers.CharField(help_text="To send with an approval.")
    design = serializers.JSONField(help_text="Fronts, anchors and types; frozen at approval.")
    lacking = serializers.ListField(
        child=serializers.CharField(), help_text="Letters of §4.8 with something not given."
    )
    changed_since = serializers.JSONField(help_text="Of the version in force, in words.")


class ProtocolAnswerSerializer(Body):
    fingerprint = serializers.CharField()
    comment = serializers.CharField(max_length=LONGEST_REASON, allow_blank=True, default="")
    acknowledged = serializers.BooleanField(
        default=False, help_text="Needed to approve a design that fails a check."
    )


class ProtocolQuery(PageQuery):
    after = serializers.IntegerField(min_value=0, default=0, help_text="Set by `next`.")


class CountSerializer(serializers.Serializer):
    id = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    clause = serializers.CharField()
    rule = serializers.CharField()
    due = serializers.IntegerField()
    done = serializers.IntegerField()
    recommended = serializers.IntegerField(allow_null=True)
    met = serializers.BooleanField()


class CountsSerializer(serializers.Serializer):
    protocol_version = serializers.IntegerField(allow_null=True)
    counts = CountSerializer(many=True)


def _summary(protocol: Protocol) -> dict[str, Any]:
    return {
        "version": protocol.version,
        "state": protocol.state,
        "drafted_by": protocol.drafted_by and protocol.drafted_by.username,
        "drafted_at": moment(protocol.drafted_at),
        "reviewed_by": protocol.reviewed_by and protocol.reviewed_by.username,
        "review_comment": protocol.review_comment,
        "approved_at": protocol.approved_at and moment(protocol.approved_at),
        "drawing_file_url": protocol.drawing_file and protocol.drawing_file.get_absolute_url(),
        **{key: getattr(protocol, key) for key in (*WRITTEN, "own_methods")},
    }


def _whole(protocol: Protocol) -> Response:
    design, in_force = design_of(protocol), protocol == Protocol.in_force(protocol.project_id)
    more = {
        "in_force": in_force,
        "fingerprint": fingerprint(protocol, design),
        "design": design,
        "lacking": [each.letter for each in content(protocol, design) if not each.complete],
        "changed_since": [
            {"subject": each.subject, **change._asdict()}
            for each in (changed_since(protocol) if in_force else [])
            for change in each.changes
        ],
    }
    return Response(_summary(protocol) | more)


def _version(request: SignedInRequest, code: str, version: int) -> Protocol:
    return get_object_or_404(visible_project(request.user, code).protocols, version=version)


@described("protocols", page_of(ProtocolSerializer), 400, 404, query=ProtocolQuery)
@route("GET")
def protocols(request: SignedInRequest, code: str) -> Response:
    """A project's versions of the protocol, oldest first."""
    project, query = visible_project(request.user, code), valid(ProtocolQuery, request.query_params)
    rows = project.protocols.filter(version__gt=query["after"]).order_by("version")
    rows = rows.select_related("drafted_by", "reviewed_by", "drawing_file")
    page, following = paged(request, rows, query["page_size"], lambda p: ("after", str(p.version)))
    return Response({"next": following, "results": [_summary(each) for each in page]})


@described("protocol", WholeProtocolSerializer, 404)
@route("GET")
def protocol(request: SignedInRequest, code: str, protocol_version: int) -> Response:
    """One version, with the design that it covers."""
    return _whole(_version(request, code, protocol_version))


@described("draft_protocol", WholeProtocolSerializer, 400, 403, 404, body=ProtocolDraftSerializer)
@route("POST")
def draft(request: SignedInRequest, code: str) -> Response:
    """Change the draft, which starts as a copy of the version in force. Absent keys stay."""
    project = visible_project(request.user, code)
    require(request.user, project.pk, RECORDERS)
    values = valid(ProtocolDraftSerializer, request.data)
    if file := values.get("drawing_file"):
        try:
            content_ = b64decode(file["base64"], validate=True)
        except ValueError:
            raise InputError("drawing_file", Message("Its content is not base64.")) from None
        values["drawing_file"] = ContentFile(content_, file["name"])
    return _whole(actions.save_draft(request.user, project, values))


def _answer(request: SignedInRequest, found: Protocol, act: Any) -> Response:
    require(request.user, found.project_id, SUPERVISORS)
    body = valid(ProtocolAnswerSerializer, request.data)
    more = {"acknowledged": body["acknowledged"]} if act is actions.approve else {}
    act(request.user, found, body["fingerprint"], body["comment"], **more)
    return _whole(found)


def _answered(name: str) -> Any:
    body = ProtocolAnswerSerializer
    return described(name, WholeProtocolSerializer, 400, 403, 404, 409, body=body)


@_answered("approve_protocol")
@route("POST")
def approve(request: SignedInRequest, code: str, protocol_version: int) -> Response:
    """Approve exactly the draft that had this fingerprint."""
    return _answer(request, _version(request, code, protocol_version), actions.approve)


@_answered("send_back_protocol")
@route("POST")
def send_back(request: SignedInRequest, code: str, protocol_version: int) -> Response:
    """Send the draft back, with a comment that says what must change."""
    return _answer(request, _version(request, code, protocol_version), actions.send_back)


@described("protocol_counts", CountsSerializer, 404)
@route("GET")
def protocol_counts(request: SignedInRequest, code: str) -> Response:
    """Tests and checks that are due, against those done."""
    project = visible_project(request.user, code)
    in_force = Protocol.in_force(project.pk)
    found = CountSerializer(counts(project.pk, in_force), many=True).data
    return Response({"protocol_version": in_force and in_force.version, "counts": found})


@described("method_copies", page_of(CopySerializer), 404)
@route("GET")
def copies(request: SignedInRequest, code: str) -> Response:
    """Each built-in method as a specification, to name, change and send in `own_methods`."""
    visible_project(request.user, code)
    results = [
        {"kind": kind, "specification": {"name": "", **copy_of(method, kind)}}
        for method, kind in originals()
    ]
    return Response({"next": None, "results": results})


of_project = [
    path("", protocols, name="api-protocols"),
    path("draft/", draft, name="api-draft-protocol"),
    path("copies/", copies, name="api-method-copies"),
    path("counts/", protocol_counts, name="api-protocol-counts"),
    path("<int:protocol_version>/", protocol, name="api-protocol"),
    path("<int:protocol_version>/approve/", approve, name="api-approve-protocol"),
    path("<int:protocol_version>/send-back/", send_back, name="api-send-back-protocol"),
]
urlpatterns = [path("projects/<slug:code>/protocols/", include(of_project))]
