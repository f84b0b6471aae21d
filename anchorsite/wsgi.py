import os

from django.core.wsgi import get_wsgi_application

from anchorsite.celery import start_beside_requests

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "anchorsite.settings")
application = get_wsgi_application()
start_beside_requests()
