"""An authenticator app, written from RFC 6238 with cryptography's own code."""

import time
from base64 import b32decode

from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP

from anchorsite.accounts.second_factor.actions import set_up

SECRET = "A" * 32


def code(secret=SECRET, ahead_s=0):
    return TOTP(b32decode(secret), 6, SHA1(), 30).generate(time.time() + ahead_s).decode()


def enrol(person):
    """Gives the recovery codes. It uses up the present code, and ends the user's sessions."""
    return set_up(person, SECRET, code(), None)
