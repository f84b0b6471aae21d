"""Signs PDFs with the installation's key. docs/seals.md says what that proves."""


class SigningError(Exception):
    """Its text is for the operator, and holds no secret."""
