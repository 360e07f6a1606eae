"""The checks in front of every route, and the headers on every reply.

They are here and not in the handlers, since Voilà leaves its static routes open.
"""

import hmac
from typing import Any
from urllib.parse import urlencode, urlsplit

from tornado import httputil, web

# No script in a page's markup or from another site runs. A widget's own arrives over the socket and
# runs as a blob, which allows as much as eval does. Bokeh and the widgets add styles as elements.
_POLICY = "; ".join(
    [
        "default-src 'self'",
        "script-src 'self' blob: 'unsafe-eval'",
        "style-src 'self' 'unsafe-inline'",
        "img-src 'self' data: blob:",
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'self'",
    ]
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Frame-Options": "SAMEORIGIN",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",  # an address may hold the token
    "Cross-Origin-Resource-Policy": "same-origin",
}


class _WithHeaders(web.OutputTransform):
    def transform_first_chunk(
        self, status_code: int, headers: httputil.HTTPHeaders, chunk: bytes, finishing: bool
    ) -> tuple[int, httputil.HTTPHeaders, bytes]:
        headers.update(_HEADERS)
        return status_code, headers, chunk


class _Refusal(web.RequestHandler):
    def check_xsrf_cookie(self) -> None:
        """Nothing is done, so there is nothing to forge."""


class _NoToken(_Refusal):
    def initialize(self, login: str) -> None:
        self._login = login

    def prepare(self) -> None:
        if self.request.method == "GET" and "Upgrade" not in self.request.headers:
            self.redirect(f"{self._login}?{urlencode({'next': _own_address(self.request)})}")
        else:
            self.set_status(403)
            self.finish()


class _FromElsewhere(_Refusal):
    def prepare(self) -> None:
        self.set_status(403)
        self.set_header("Cache-Control", "no-store")
        page = self.settings["voila_jinja2_env"].get_template("elsewhere.html")
        address = _own_address(self.request, "token")
        self.finish(page.render(address=address, base_url=self.settings["base_url"]))


def _own_address(request: httputil.HTTPServerRequest, *also: str) -> str:
    """The request's address, in a form that cannot name another host."""
    given = request.query_arguments
    query = urlencode({name: given[name][-1] for name in ("theme", *also) if name in given})
    path = "/" + request.path.lstrip("/\\")
    return f"{path}?{query}" if query else path


def _is_foreign(request: httputil.HTTPServerRequest, *, starts_kernel: bool) -> bool:
    """Whether another website made this request, and not the user by following a link."""
    header = request.headers.get
    if starts_kernel and "prefetch" in header("Sec-Purpose", header("Purpose", "")):
        return True
    if site := header("Sec-Fetch-Site"):
        whole_page = request.method == "GET" and header("Sec-Fetch-Dest") == "document"
        clicked = header("Sec-Fetch-User") == "?1"
        # A hub's login or Binder sends the user on to the gallery with no click.
        return site not in ("same-origin", "none") and not (
            whole_page and (clicked or not starts_kernel)
        )
    # Browsers send those headers only over HTTPS or to loopback. Jupyter checks a socket's origin.
    source = header("Origin") or header("Referer")
    if not starts_kernel or source is None:
        return False
    try:
        return urlsplit(source).netloc not in (request.host, header("X-Forwarded-Host"))
    except ValueError:
        return True


def guard(app: web.Application, *, base_url: str, token: str, cookie: str) -> None:
    """Put the checks in front of the application. An empty token admits everyone."""
    route, login = app.find_handler, f"{base_url}login"

    def has_token(request: httputil.HTTPServerRequest) -> bool:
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
        if _is_foreign(request, starts_kernel=request.path.startswith(f"{base_url}voila/render/")):
            return app.get_handler_delegate(request, _FromElsewhere)
        if token and request.path != login and not has_token(request):
            return app.get_handler_delegate(request, _NoToken, {"login": login})
        return route(request, **options)

    app.find_handler = find_handler  # type: ignore[method-assign]
    app.add_transform(_WithHeaders)
