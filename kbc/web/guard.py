"""What every request passes before it reaches a route, and the headers that every answer carries."""

from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from kbc.web.access import Access, is_loopback

UPLOAD_PATH = "/api/uploads"
LARGEST_JSON_BYTES = 10**6

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "private, no-cache",
}


class Guard:
    def __init__(self, app: ASGIApp, access: Access, largest_upload_bytes: int) -> None:
        self._app, self._access, self._largest_upload_bytes = app, access, largest_upload_bytes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        request = Request(scope)
        answer = self._foreign(request) or self._unknown(request) or self._app
        await answer(scope, self._limited(request, receive), send_with_headers)

    def _foreign(self, request: Request) -> Response | None:
        """The refusal of a request that another site's page makes through the user's browser."""
        host = request.headers.get("host", "")
        if not self._access.answers_to(host):
            return _refusal(403, f'This server does not answer to the Host "{host}". See --allow-host.')
        origin = request.headers.get("origin")
        if origin is not None and origin.lower() not in (f"http://{host.lower()}", f"https://{host.lower()}"):
            return _refusal(403, f'Requests from the Origin "{origin}" are refused.')
        # An image or a link sends no Origin.
        if request.headers.get("sec-fetch-site") in ("cross-site", "same-site") and request.scope["path"] != "/":
            return _refusal(403, "Requests from other sites are refused.")
        return None

    def _unknown(self, request: Request) -> Response | None:
        """What a request without the token gets. The link that holds it is traded for a cookie."""
        if self._access.token is None:
            is_local = request.client is not None and is_loopback(request.client.host)
            return None if is_local else _refusal(403, "This server has no token, so it serves its own machine alone.")
        # Cookies are shared by all the ports of a host.
        cookie = f"kbc_token_{request.scope['server'][1]}"
        if request.scope["path"] == "/" and self._access.accepts(request.query_params.get("token")):
            response = RedirectResponse("/", 303)
            response.set_cookie(cookie, self._access.token, httponly=True, samesite="lax")
            return response
        scheme, _, offered = request.headers.get("authorization", "").partition(" ")
        if self._access.accepts(offered.strip() if scheme.lower() == "bearer" else request.cookies.get(cookie)):
            return None
        cause = "The token is missing or wrong. Open the link that kbc serve printed, or send Authorization: Bearer."
        return _refusal(401, cause, {"WWW-Authenticate": "Bearer"})

    def _limited(self, request: Request, receive: Receive) -> Receive:
        """Counts the body as it comes, since it need not declare its length."""
        is_upload = request.scope["path"] == UPLOAD_PATH
        most = self._largest_upload_bytes if is_upload else LARGEST_JSON_BYTES
        remedy = " Raise it with kbc serve --max-upload." if is_upload else ""
        length = request.headers.get("content-length", "")
        declared, received = int(length) if length.isdecimal() else 0, 0

        async def counted() -> Message:
            nonlocal received
            if declared <= most:
                message = await receive()
                received += len(message.get("body", b""))
                if received <= most:
                    return message
            raise HTTPException(413, f"The body is larger than the limit of {most / 10**6:g} MB.{remedy}")

        return counted


def _refusal(status: int, cause: str, headers: dict[str, str] | None = None) -> Response:
    return JSONResponse({"detail": cause}, status, headers)
