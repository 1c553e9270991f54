"""Serves the web page. It is static files only, and calls the same routes as any other client."""

import os
from importlib.util import find_spec
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.staticfiles import StaticFiles
from starlette.types import Scope

_FOLDER = Path(__file__).with_name("static")
# What is served from other packages: the start of a path here, and its package and path there.
_BORROWED = {
    "plotly.min.js": ("plotly", "package_data/plotly.min.js"),
    "editor/jsme": ("streamlit_jsme", "jsme"),
}
# Plotly adds an empty style element and fills it by script. This is the digest of no text.
_EMPTY_STYLE = "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='"
_HEADERS = {
    "Content-Security-Policy": (
        f"default-src 'none'; script-src 'self'; style-src 'self' {_EMPTY_STYLE}; "
        "img-src 'self' data:; connect-src 'self'; frame-src 'self'; base-uri 'none'; "
        "form-action 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-cache",  # else a browser mixes the modules of two releases
    "Referrer-Policy": "no-referrer",
}
# JSME installs its code by eval. It is confined to a frame, which still reaches no other site.
_EDITOR_POLICY = (
    "default-src 'none'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; "
    "style-src 'self' 'unsafe-inline'; img-src 'self' data:; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'self'"
)


class _PageFiles(StaticFiles):
    def lookup_path(self, path: str) -> tuple[str, os.stat_result | None]:
        for start, (package, inner) in _BORROWED.items():
            if Path(path).is_relative_to(start) and (folder := _folder_of(package)):
                return _file_within(folder / inner, Path(path).relative_to(start))
        return super().lookup_path(path)

    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        response.headers.update(_HEADERS)
        if Path(path) == Path("editor/frame.html"):
            response.headers["Content-Security-Policy"] = _EDITOR_POLICY
        if path.endswith(".js"):  # Windows' registry may call it plain text, which is never run
            response.headers["Content-Type"] = "text/javascript; charset=utf-8"
        return response


def install(app: FastAPI) -> None:
    files = _PageFiles(directory=_FOLDER)
    app.mount("/static", files)

    @app.api_route("/", methods=["GET", "HEAD"], include_in_schema=False)
    async def page(request: Request) -> Response:
        return await files.get_response("index.html", request.scope)


def _folder_of(package: str) -> Path | None:
    """Without importing it, which is slow, since only its files are wanted."""
    spec = find_spec(package)
    return Path(spec.origin).parent if spec and spec.origin else None


def _file_within(root: Path, rest: Path) -> tuple[str, os.stat_result | None]:
    file = root / rest
    return (str(file), file.stat()) if ".." not in rest.parts and file.is_file() else ("", None)
