"""Trusted HTTPS on a site laptop, which browsers ask of an app that works offline."""


class HttpsError(Exception):
    """Why HTTPS cannot start, in words for whoever runs the server."""
