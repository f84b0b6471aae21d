from collections.abc import Mapping
from typing import IO, Any

from django.conf import settings
from django.utils.translation import gettext as _
from rest_framework import exceptions, parsers

from anchorsite.inputs import parse_json


class TooLarge(exceptions.APIException):
    status_code = 413


class JSONParser(parsers.BaseParser):
    """Reads JSON as the command does. NaN gets through, to be refused with its key named."""

    media_type = "application/json"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        most_bytes = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        content = stream.read(most_bytes + 1)
        if len(content) > most_bytes:
            raise TooLarge(_("The body is over %(size)s MB.") % {"size": most_bytes // 2**20})
        return parse_json(content)
