"""Settings, from the environment. docs/running.md lists the variables."""

import os
import re
import warnings
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured
from tzlocal import get_localzone_name

from anchorsite.plain.catalogues import compile_stale
from anchorsite.plain.data_folder import open_data_folder, stored_secret_key

env = environ.Env()

# A wheel carries static/, templates/, docs/ and locale/ in this package; a checkout, beside it.
_PACKAGE_DIR = Path(__file__).resolve().parent
ASSETS_DIR = _PACKAGE_DIR if (_PACKAGE_DIR / "templates").is_dir() else _PACKAGE_DIR.parent
DATA_DIR = open_data_folder()

SECRET_KEY = env.str("ANCHORSITE_SECRET_KEY", "") or stored_secret_key(DATA_DIR)
DEBUG = False
LOOPBACK_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS = env.list("ANCHORSITE_HOSTS", default=[]) or LOOPBACK_HOSTS
# `serve` tells its workers. No HSTS: it would also bind the plain-HTTP page that sets tablets up.
_https = env.bool("ANCHORSITE_SERVING_HTTPS", False)
BEHIND_PROXY = env.bool("ANCHORSITE_BEHIND_PROXY", False)
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = _https or BEHIND_PROXY
if BEHIND_PROXY:
    if len(SECRET_KEY) < 50 or len(set(SECRET_KEY)) < 10 or "insecure" in SECRET_KEY:
        raise SystemExit(
            "ANCHORSITE_SECRET_KEY is too weak: it needs 50 or more random characters."
            " `openssl rand -hex 32` makes one."
        )
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    # A container's health check does not go through the proxy.
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    ALLOWED_HOSTS = [*ALLOWED_HOSTS, *LOOPBACK_HOSTS]
# For certificates' QR codes. Empty: the address at which the decision was taken.
SITE_URL = env.str("ANCHORSITE_URL", "")
# Empty: a key that the installation makes for itself.
SIGNING_KEY_FILE = env.str("ANCHORSITE_SIGNING_KEY", "")
# Not through `env`, which takes a value that starts with $ for another variable's name.
SIGNING_PASSWORD = os.environ.get("ANCHORSITE_SIGNING_PASSWORD", "")
if SIGNING_PASSWORD and not SIGNING_KEY_FILE:
    raise SystemExit("ANCHORSITE_SIGNING_PASSWORD is set, but ANCHORSITE_SIGNING_KEY is not.")
TIMESTAMP_URL = env.str("ANCHORSITE_TIMESTAMP_URL", "")
if TIMESTAMP_URL and not re.fullmatch(r"https?://[^/\s]+\S*", TIMESTAMP_URL):
    raise SystemExit("ANCHORSITE_TIMESTAMP_URL must be an address with http:// or https://.")
OIDC_URL = env.str("ANCHORSITE_OIDC_URL", "").rstrip("/")
OIDC_CLIENT_ID = env.str("ANCHORSITE_OIDC_CLIENT_ID", "")
OIDC_SECRET = os.environ.get("ANCHORSITE_OIDC_SECRET", "")
OIDC_NAME = env.str("ANCHORSITE_OIDC_NAME", "")
if bool(OIDC_URL) != bool(OIDC_CLIENT_ID):
    raise SystemExit("Single sign-on needs both ANCHORSITE_OIDC_URL and ANCHORSITE_OIDC_CLIENT_ID.")
# Only TLS vouches for what the provider says.
_secure = r"(https://[^/\s]+|http://(localhost|127\.0\.0\.1|\[::1\])(:\d+)?)(/\S*)?"
if OIDC_URL and not re.fullmatch(_secure, OIDC_URL):
    raise SystemExit("ANCHORSITE_OIDC_URL must be the provider's issuer, with https://.")

INSTALLED_APPS = [
    "anchorsite",
    "designs",
    "testing",
    "reports",
    "notices",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "axes",
    # Not "allauth" itself, which only adds pages that are not ours.
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
]
MIDDLEWARE = [
    "anchorsite.web.middleware.forwarded_address",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "anchorsite.web.uuids.lower_uuids",
    "anchorsite.web.middleware.guard",
    "anchorsite.web.middleware.project_units",
    "django.middleware.common.CommonMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "anchorsite.accounts.device.remember_user",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    # After the sign-in check, as it reads the body: a stranger's upload is never taken in.
    "django.middleware.csrf.CsrfViewMiddleware",
    # After both, as it waits for the rest of the body.
    "anchorsite.web.bodies.WholeBodies",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "anchorsite.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "testing.review.navigation.navigation",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "anchorsite.templatetags.ui",
            ],
        },
    }
]
FORM_RENDERER = "anchorsite.web.forms.Renderer"

# Beyond this, `anchorsite.checkpoints` empties the write-ahead log.
SQLITE_LOG_BYTES = 4 * 2**20
_database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3"}
_database["NAME"] = DATA_DIR / "anchorsite.sqlite3"
if env.str("DATABASE_URL", ""):
    try:
        # Its complaints quote the password.
        with warnings.catch_warnings(action="error", category=UserWarning):
            _database = env.db("DATABASE_URL")
    except (ValueError, UserWarning, ImproperlyConfigured):
        raise SystemExit(
            "DATABASE_URL must be like postgres://USER:PASSWORD@HOST:5432/NAME,"
            " with any punctuation in the password percent-encoded."
        ) from None
if _database["ENGINE"].endswith("sqlite3"):
    # Immediate transactions queue writers; deferred ones fail with "database is locked".
    _database["CONN_MAX_AGE"] = None
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL;"
        f" PRAGMA wal_autocheckpoint=0; PRAGMA journal_size_limit={SQLITE_LOG_BYTES}",
    }
else:
    _database["CONN_HEALTH_CHECKS"] = True
    _database.setdefault("OPTIONS", {})["pool"] = {
        "min_size": 1,
        "max_size": 10,
        "timeout": 10,
        "reconnect_timeout": 2,
    }
DATABASES = {"default": _database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "anchorsite.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
AUTHENTICATION_BACKENDS = ["anchorsite.accounts.throttle.Backend"]
# By the pair, so that a stranger locks nobody out from elsewhere, nor one engineer the whole site.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=10)
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_USERNAME_FORM_FIELD = "username"
# A password is often typed in the username's box.
AXES_SENSITIVE_PARAMETERS = ["username", "csrfmiddlewaretoken"]
AXES_VERBOSE = False
AXES_LOCKOUT_CALLABLE = "anchorsite.accounts.throttle.locked_out"
ACCOUNT_ADAPTER = "anchorsite.accounts.sessions.Adapter"
SOCIALACCOUNT_ADAPTER = "anchorsite.accounts.sign_on.provider.Adapter"
MFA_TOTP_ISSUER = "Anchorsite"
# Half a minute either way: a site laptop's clock drifts.
MFA_TOTP_TOLERANCE = 1
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("es", "Español")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [ASSETS_DIR / "locale"]
compile_stale(LOCALE_PATHS[0])
TIME_ZONE = env.str("ANCHORSITE_TIME_ZONE", "") or get_localzone_name() or "UTC"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static", ("docs", ASSETS_DIR / "docs")]
# Served from where they are installed, and revalidated, so an upgrade needs no extra step.
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0

DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000
# Well over what any form takes, so that a near miss is told beside its field.
LARGEST_UPLOAD_MB = 50
LARGER_UPLOADS_MB = {"field-upload": 201, "import-project": 4001}
# How long `serve` waits for a client that has gone quiet. A person may pause a download.
UPLOAD_SILENCE_S = 120
DOWNLOAD_SILENCE_S = 600
_rate = env.str("ANCHORSITE_RATE_LIMIT", "") or "20000"
if not _rate.isdecimal():
    raise SystemExit("ANCHORSITE_RATE_LIMIT must be a number of requests a minute, or 0 for none.")
REQUESTS_PER_MINUTE = int(_rate)

_backups = env.str("ANCHORSITE_BACKUP_DIR", "")
BACKUP_DIR = Path(_backups).expanduser().absolute() if _backups else None
_kept = env.str("ANCHORSITE_BACKUPS_KEPT", "") or "7"
if not _kept.isdecimal():
    raise SystemExit("ANCHORSITE_BACKUPS_KEPT must be a number of daily backups, or 0 for none.")
BACKUPS_KEPT = int(_kept)

CELERY_BROKER_URL = env.str("CELERY_BROKER_URL", "")
CELERY_TASK_ACKS_LATE = True
CELERY_TASK_REJECT_ON_WORKER_LOST = True
# Or Celery would close the whole pool around each job. `anchorsite.celery` hands connections back.
CELERY_DB_REUSE_MAX = 10_000
# Together these stop a hung broker from holding a request for more than a second.
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "max_retries": 0,
    "socket_timeout": 1,
    "socket_connect_timeout": 1,
}
# A worker takes both queues unless given --queues. Apart, no verdict waits for a long job.
CELERY_TASK_QUEUES = {name: {"exchange": name, "routing_key": name} for name in ("celery", "long")}
CELERY_TASK_ROUTES = {
    name: {"queue": "long"}
    for name in ("reports.tasks.*", "testing.imports.tasks.*", "notices.tasks.*")
}
CELERY_TASK_ROUTES["anchorsite.tasks.*"] = {"queue": "long"}
# At the soft limit a job gets an error, and at the other its process is ended.
CELERY_TASK_SOFT_TIME_LIMIT, CELERY_TASK_TIME_LIMIT = 300, 330
LONG_JOB_S = 6 * 3600
CELERY_TASK_ANNOTATIONS = {
    name: {"soft_time_limit": LONG_JOB_S, "time_limit": LONG_JOB_S + 30}
    for name in (
        "anchorsite.tasks.back_up",
        "reports.tasks.print_dossier",
        "testing.imports.tasks.run_import",
        "testing.tasks.sweep",
    )
}
CELERY_BEAT_SCHEDULE = {"sweep": {"task": "testing.tasks.sweep", "schedule": 30}}
CELERY_BEAT_SCHEDULE_FILENAME = str(DATA_DIR / "beat-schedule")

SENDS_MAIL = bool(os.environ.get("EMAIL_URL"))
if SENDS_MAIL:
    _mail: dict[str, Any] = {}
    # Its complaints may quote the password.
    with suppress(ValueError, ImproperlyConfigured):
        _mail = env.email_url_config(os.environ["EMAIL_URL"])
    if ".smtp." not in _mail.get("EMAIL_BACKEND", "") or not _mail["EMAIL_HOST"]:
        raise SystemExit(
            "EMAIL_URL must be like smtp+tls://USER:PASSWORD@HOST:587, with any punctuation in"
            " the user and password percent-encoded. Use smtp+ssl:// for port 465."
        )
    if CELERY_BROKER_URL and not SITE_URL:
        raise SystemExit("EMAIL_URL is set, but ANCHORSITE_URL, for the links in mail, is not.")
    EMAIL_USE_TLS, EMAIL_USE_SSL = (bool(_mail.get(f"EMAIL_USE_{way}")) for way in ("TLS", "SSL"))
    EMAIL_HOST = _mail["EMAIL_HOST"]
    EMAIL_PORT = _mail["EMAIL_PORT"] or (587 if EMAIL_USE_TLS else 465 if EMAIL_USE_SSL else 25)
    EMAIL_HOST_USER = _mail["EMAIL_HOST_USER"] or ""
    EMAIL_HOST_PASSWORD = _mail["EMAIL_HOST_PASSWORD"] or ""
    _own_address = f"anchorsite@{urlsplit(SITE_URL).hostname or 'localhost'}"
    DEFAULT_FROM_EMAIL = env.str("ANCHORSITE_EMAIL_FROM", "") or (
        f"Anchorsite <{EMAIL_HOST_USER if '@' in EMAIL_HOST_USER else _own_address}>"
    )
EMAIL_TIMEOUT = 20
# For the links in mail. `serve` tells its workers where it is.
MAIL_SITE_URL = SITE_URL or env.str("ANCHORSITE_SERVING_AT", "")
PASSWORD_RESET_TIMEOUT = 3600
PRIVATE_WEBHOOKS = env.bool("ANCHORSITE_PRIVATE_WEBHOOKS", False)

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "anchorsite.rest.auth.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["anchorsite.rest.auth.SignedIn"],
    "DEFAULT_PARSER_CLASSES": ["anchorsite.rest.parsing.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "anchorsite.rest.negotiation.Lenient",
    "DEFAULT_SCHEMA_CLASS": "anchorsite.rest.schema.AutoSchema",
    "EXCEPTION_HANDLER": "anchorsite.rest.errors.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Anchorsite",
    "DESCRIPTION": "Ground anchors, their load tests and their acceptance.",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": REST_FRAMEWORK["DEFAULT_PERMISSION_CLASSES"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "POSTPROCESSING_HOOKS": [],
    "COMPONENT_SPLIT_REQUEST": True,
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "filters": {"secrets": {"()": "anchorsite.web.logs.HideSecrets"}},
    "handlers": {
        "console": {"class": "logging.StreamHandler", "formatter": "plain", "filters": ["secrets"]}
    },
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}},
}
