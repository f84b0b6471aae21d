from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from anchorsite.languages import active_language
from anchorsite.rest.errors import errors
from testing.api.shapes import ResultSerializer
from testing.api.sheet_schema import SheetSerializer
from testing.methods import evaluate


class EvaluateView(APIView):
    stores_nothing = True

    @extend_schema(
        operation_id="evaluate",
        request=SheetSerializer,
        responses={200: ResultSerializer, **errors(400, 413)},
    )
    def post(self, request: Request) -> Response:
        """Judge a sheet. Nothing is stored."""
        return Response(evaluate(request.data).to_json(active_language()))
