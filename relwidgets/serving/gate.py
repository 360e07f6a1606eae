"""One check of the token in front of every route, since Voilà leaves its static ones open."""

import hmac
from typing import Any
from urllib.parse import urlencode

from tornado import httputil, web


class _Refusal(web.RequestHandler):
    def initialize(self, login: str) -> None:
        self._login = login

    def prepare(self) -> None:
        if self.request.method == "GET" and "Upgrade" not in self.request.headers:
            self.redirect(f"{self._login}?{urlencode({'next': self.request.path})}")
        else:
            self.set_status(403)
            self.finish()

    def check_xsrf_cookie(self) -> None:
        """Nothing is done, so there is nothing to forge."""


def guard(app: web.Application, *, token: str, cookie: str, login: str) -> None:
    route = app.find_handler

    def admitted(request: httputil.HTTPServerRequest) -> bool:
        header = request.headers.get("Authorization", "").partition(" ")[2].encode()
        if hmac.compare_digest(header, token.encode()):
            # Behind a proxy that adds ours, the address may hold the proxy's own token.
            request.arguments.pop("token", None)
            return True
        if any(
            hmac.compare_digest(one, token.encode())
            for one in request.query_arguments.get("token", ())
        ):
            return True
        signed = request.cookies.get(cookie)
        return bool(
            signed and web.decode_signed_value(app.settings["cookie_secret"], cookie, signed.value)
        )

    def find_handler(request: httputil.HTTPServerRequest, **options: Any) -> Any:
        if request.path == login or admitted(request):
            return route(request, **options)
        return app.get_handler_delegate(request, _Refusal, {"login": login})

    app.find_handler = find_handler  # type: ignore[method-assign]
