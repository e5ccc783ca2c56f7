"""Sending Streamlit's own files over a poor connection: compressed, and with our words on the page that loads them."""

import asyncio
import gzip
import hashlib
import json
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from starlette.responses import JSONResponse

from couplesim.dashboard import attending
from couplesim.dashboard.own import keeping
from couplesim.language.i18n import LANGUAGES, _, speaking

_TEXT = re.compile(rb"text/|javascript|json|svg")
_NEEDED_FIRST = ("ArrowVegaLiteChart", "loadVegaEmbed", "embed", "vega-interpreter", "Html", "Selectbox")
"""Streamlit would ask for these only once the page had arrived, and the line would stand idle until then."""
_IMPORT = re.compile(r"""(?:from|import)\s*["']\./([\w.-]+\.js)["']""")


def _words() -> dict[str, list[str]]:
    found = {}
    for code in LANGUAGES:
        with speaking(code):
            found[code] = [
                _("Where HIV infections come from, and what would change that. Loading…"),
                _(
                    "This page has lost touch with the computer that runs couplesim, and keeps trying. In a workshop, "
                    "check that you are still on the room's network."
                ),
            ]
    return found


def _early_scripts(folder: Path, page: str) -> list[str]:
    scripts = folder / "static" / "js"
    waiting, found = [path.name for name in _NEEDED_FIRST for path in scripts.glob(f"{name}.*.js")], []
    while waiting:
        if (name := waiting.pop(0)) not in found and name not in page and (scripts / name).is_file():
            found.append(name)
            waiting += _IMPORT.findall((scripts / name).read_text(encoding="utf-8"))
    return found


@cache
def with_our_words(page: bytes, folder: Path) -> bytes:
    """Streamlit's first page. Its stylesheet is moved below our words, since nothing after it shows until it loads."""
    text, words = page.decode(), _words()
    sheets = re.findall(r'<link rel="stylesheet"[^>]*>', text)
    early = (
        f'<link rel="modulepreload" crossorigin href="./static/js/{name}">' for name in _early_scripts(folder, text)
    )
    ours = Path(__file__).with_name("loading.html").read_text(encoding="utf-8")
    ours = ours.replace("LOADING", words["en"][0]).replace("WORDS", json.dumps(words))
    for sheet in sheets:
        text = text.replace(sheet, "")
    text = text.replace("<title>Streamlit</title>", "<title>couplesim</title>")
    return text.replace("</body>", "".join([ours, *sheets, *early, "</body>"])).encode()


def _cookie_for(asked: dict[bytes, bytes], scheme: str | None) -> dict[bytes, bytes]:
    """A browser's name for its own figures. It ends with the browser's session, and no script can read it.

    It names no path, so the browser gives it that of the page's folder: the app's own, behind any proxy too.
    """
    sent = re.search(rf"(?:^|; *){keeping.COOKIE}=([^;]*)", asked.get(b"cookie", b"").decode("latin1"))
    headers = {b"cache-control": b"private, no-store"}  # or a proxy could give two browsers the same cookie
    if not keeping.is_token(sent and sent[1]):
        secure = "; Secure" if scheme == "https" or asked.get(b"x-forwarded-proto") == b"https" else ""
        headers[b"set-cookie"] = f"{keeping.COOKIE}={keeping.new_token()}; HttpOnly; SameSite=Lax{secure}".encode()
    return headers


class Delivery:
    """Wraps the ASGI application that serves those files, which still decides what may be served."""

    def __init__(self, files: Callable[..., Any], folder: str) -> None:
        self._files, self._folder = files, Path(folder)
        self._packed: dict[bytes, bytes] = {}

    async def _compressed(self, body: bytes) -> bytes:
        key = hashlib.sha256(body).digest()
        if key not in self._packed:
            self._packed[key] = await asyncio.to_thread(gzip.compress, body, 6)
        return self._packed[key]

    async def __call__(self, scope: dict[str, Any], receive: Any, send: Any) -> None:
        asked = dict(scope.get("headers", ()))
        if scope["type"] != "http" or scope["method"] != "GET" or b"range" in asked:
            await self._files(scope, receive, send)
            return
        if (room := attending.room()) and scope["path"].endswith(f"/{attending.CHANGES}"):
            await JSONResponse(room.changes, headers={"cache-control": "no-store"})(scope, receive, send)
            return
        # A browser's copy of Streamlit's own first page must not be taken for ours.
        fresh = [pair for pair in scope["headers"] if not pair[0].startswith(b"if-")]
        messages: list[dict[str, Any]] = []

        async def keep(message: dict[str, Any]) -> None:
            messages.append(message)

        await self._files(scope | {"headers": fresh, "extensions": {}}, receive, keep)
        start, body = messages[0], b"".join(message.get("body", b"") for message in messages[1:])
        headers = {name: value for name, value in start["headers"] if name not in (b"etag", b"last-modified")}
        kind = headers.get(b"content-type", b"")
        if start["status"] == 200 and kind.startswith(b"text/html"):
            body = with_our_words(body, self._folder)
            headers |= _cookie_for(asked, scope.get("scheme"))
        if start["status"] == 200 and _TEXT.search(kind):
            headers[b"vary"] = b"Accept-Encoding"
            if re.search(rb"gzip(?!\s*;\s*q=0(\.0*)?\s*(,|$))", asked.get(b"accept-encoding", b"")):
                body, headers[b"content-encoding"] = await self._compressed(body), b"gzip"
        headers[b"content-length"] = str(len(body)).encode()
        await send(start | {"headers": list(headers.items())})
        await send({"type": "http.response.body", "body": body})
