from django.contrib.auth.views import LogoutView
from django.urls import include, path

from anchorsite.accounts import views

urlpatterns = [
    path("setup/", views.setup, name="setup"),
    path("sign-in/", views.sign_in, name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("account/", views.account, name="account"),
    path("account/password/", views.change_password, name="change-password"),
    path("tokens/<int:token_id>/revoke/", views.revoke_token, name="revoke-token"),
    path("users/", views.users, name="users"),
    path("users/new/", views.add_user, name="add-user"),
    path("users/<int:user_id>/", views.edit_user, name="user"),
    path("users/<int:user_id>/password/", views.reset_password, name="reset-password"),
    path("", include("anchorsite.accounts.second_factor.views")),
    path("", include("anchorsite.accounts.sign_on.views")),
]
