from django.urls import include, path

urlpatterns = [
    path("", include(f"notices.{subject}.views"))
    for subject in ("mail", "invitations", "resets", "webhooks")
]
