"""Codes from an authenticator app, and recovery codes. django-allauth makes and checks them."""
