"""Keeps secrets out of the logs, whichever library wrote the line."""

import logging
import re
from typing import Any
from urllib.parse import urlsplit

from celery.signals import after_setup_logger, after_setup_task_logger
from django.conf import settings

HIDDEN = "[hidden]"
_SHAPES = re.compile(
    r"(?<=://)[^/\s:@]*:[^/\s]+(?=@)"  # a URL's user and password
    r"|\bas_[\w-]{43}"  # an API token
    r"|(?:(?<=[?&]key=)|(?<=password=))[^\s&]+"  # the setup link; a connection string
)
# Hiding a password such as "postgres" wherever it stood would give it away.
_SHORTEST_SOUGHT = 12


def without_secrets(text: str) -> str:
    known = (
        settings.SECRET_KEY,
        settings.SIGNING_PASSWORD,
        settings.OIDC_SECRET,
        settings.EMAIL_HOST_PASSWORD,
        str(settings.DATABASES["default"].get("PASSWORD") or ""),
        urlsplit(settings.CELERY_BROKER_URL).password or "",
    )
    for secret in known:
        if len(secret) >= _SHORTEST_SOUGHT:
            text = text.replace(secret, HIDDEN)
    return _SHAPES.sub(HIDDEN, text)


class HideSecrets(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        try:
            message = record.getMessage()
        except (TypeError, ValueError, KeyError):
            # A filter that raised would fail the code that logged.
            message = f"{record.msg} {record.args}"
        record.msg, record.args = without_secrets(message), None
        if record.exc_info:
            record.exc_text = without_secrets(logging.Formatter().formatException(record.exc_info))
        return True


@after_setup_logger.connect
@after_setup_task_logger.connect
def _hide_in_workers(logger: logging.Logger, **_others: Any) -> None:
    """Celery puts its own handlers in the place of ours."""
    for handler in logger.handlers:
        handler.addFilter(HideSecrets())
