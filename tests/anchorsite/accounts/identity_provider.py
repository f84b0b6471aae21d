"""An OpenID Connect provider on loopback. Whoever comes is signed in as `claims`."""

import json
import secrets
import time
from base64 import urlsafe_b64encode
from hashlib import sha256
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import ec

CLIENT_ID, CLIENT_SECRET = "anchorsite", "$the client's secret"


class IdentityProvider(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.key = ec.generate_private_key(ec.SECP256R1())
        self.claims, self.id_token_changes, self.asked, self.refuses = {}, {}, {}, False
        Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def stop(self):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        provider, address = self.server, urlsplit(self.path)
        if address.path == "/.well-known/openid-configuration":
            paths = {
                name: f"{provider.url}/{name}" for name in ("authorization", "token", "userinfo")
            }
            places = {f"{name}_endpoint": url for name, url in paths.items()}
            self.answer(200, places | {"issuer": provider.url, "jwks_uri": f"{provider.url}/keys"})
        elif address.path == "/authorization":
            asked, code = dict(parse_qsl(address.query)), secrets.token_hex(8)
            provider.asked[code] = asked
            said = {"error": "access_denied"} if provider.refuses else {"code": code}
            back = f"{asked['redirect_uri']}?{urlencode(said | {'state': asked['state']})}"
            self.answer(302, {}, Location=back)
        elif address.path == "/userinfo" and self.headers["Authorization"] == "Bearer granted":
            self.answer(200, provider.claims)
        else:
            self.answer(404, {})

    def do_POST(self):
        provider = self.server
        sent = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        asked = provider.asked.pop(sent["code"], {})
        proof = urlsafe_b64encode(sha256(sent["code_verifier"].encode()).digest()).rstrip(b"=")
        wanted = (CLIENT_SECRET, asked.get("code_challenge"), asked.get("redirect_uri"))
        if (sent["client_secret"], proof.decode(), sent["redirect_uri"]) != wanted:
            return self.answer(400, {"error": "invalid_grant"})
        claims = {"iss": provider.url, "aud": CLIENT_ID, "exp": int(time.time()) + 300}
        claims |= {"sub": provider.claims["sub"], **provider.id_token_changes}
        id_token = jwt.encode(claims, provider.key, "ES256")
        return self.answer(200, {"access_token": "granted", "id_token": id_token})

    def answer(self, status, body, **headers):
        self.send_response(status)
        for name, value in {"Content-Type": "application/json", **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *arguments):
        pass
