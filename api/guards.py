"""Middleware that limits the size of a body, and keeps browsers from guessing content types."""

from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from gcpredict.api.errors import refusal
from gcpredict.api.settings import Settings
from gcpredict.errors import GCPredictError

_UPLOAD_PATHS = ("/v1/jobs", "/v1/inspect", "/v1/measurements", "/v1/parameter-sets/import")


class Guards:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app, self._settings = app, settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        is_upload = scope["path"].endswith(_UPLOAD_PATHS)
        limit = self._settings.max_upload_bytes if is_upload else self._settings.max_body_bytes
        declared = dict(scope["headers"]).get(b"content-length", b"")
        if declared.isdigit() and int(declared) > limit:
            error = GCPredictError(_too_large(limit), "body_too_large")
            return await refusal(error)(scope, receive, send)
        received = 0

        async def counting() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > limit:  # a chunked body declares no length
                raise HTTPException(413, _too_large(limit))
            return message

        async def marking(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], (b"x-content-type-options", b"nosniff")]
            await send(message)

        return await self._app(scope, counting, marking)


def _too_large(limit: int) -> str:
    return f"The request is over the limit of {limit:,} bytes."
