"""Requests to one site: spaced out, tried again when they fail, and saved whole or not at all."""

from __future__ import annotations

import codecs
import json
import os
import time
import urllib.error
import urllib.request
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from http.client import HTTPException, HTTPResponse
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import urlsplit

from fundsql.contract.errors import FundsqlError, UsageError
from fundsql.contract.version import __version__

ANONYMOUS = f"fundsql/{__version__}"
# The SEC allows ten requests a second.
SECONDS_BETWEEN_REQUESTS = 0.125
SECONDS_BEFORE_RETRIES = (1, 3, 9)
LONGEST_WAIT = 120
_TIMEOUT = 60
_Result = TypeVar("_Result")


class _Redirects(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, req: urllib.request.Request, *details: Any) -> urllib.request.Request | None:
        """The contact does not follow a redirect to another site."""
        onward = super().redirect_request(req, *details)
        if onward:
            onward.method = req.get_method()
            if urlsplit(onward.full_url)[:2] != urlsplit(req.full_url)[:2]:
                onward.add_header("User-Agent", ANONYMOUS)
        return onward


@dataclass
class Site:
    base: str
    user_agent: str = ANONYMOUS
    _last_request: float = field(default=0, init=False)

    def __post_init__(self) -> None:
        if not self.base.startswith(("https://", "http://")):
            raise UsageError(f"A base address must start with https:// or http://, and '{self.base}' does not.")

    def size_of(self, path: str) -> int | None:
        """None if it is not published, and 0 if the site does not say."""
        return self._request("HEAD", path, _stated_size)

    def save(self, path: str, target: Path, on_block: Callable[[int], None]) -> bool:
        """False if it is not published. `on_block` is told the bytes so far. Until then the file is hidden."""
        unfinished = target.with_name(f".{target.name}.{os.getpid()}.part")

        def copy(response: HTTPResponse) -> bool:
            with unfinished.open("wb") as file:
                while block := response.read(1 << 20):
                    file.write(block)
                    on_block(file.tell())
            _require_whole(unfinished, target.suffix, _stated_size(response))
            unfinished.replace(target)
            return True

        try:
            return bool(self._request("GET", path, copy))
        finally:
            unfinished.unlink(missing_ok=True)

    def _request(self, method: str, path: str, take: Callable[[Any], _Result]) -> _Result | None:
        address = f"{self.base.rstrip('/')}/{path}"
        request = urllib.request.Request(address, method=method, headers={"User-Agent": self.user_agent})
        for wait in (*SECONDS_BEFORE_RETRIES, 0):
            time.sleep(max(0, self._last_request + SECONDS_BETWEEN_REQUESTS - time.monotonic()))
            self._last_request = time.monotonic()
            try:
                with urllib.request.build_opener(_Redirects).open(request, timeout=_TIMEOUT) as response:
                    return take(response)
            except urllib.error.HTTPError as refusal:
                if refusal.code in (404, 410):
                    return None
                if method == "HEAD" and refusal.code in (405, 501):
                    # The headers of a GET say as much, and its body is left unread.
                    return self._request("GET", path, take)
                problem, wait = self._explained(refusal), wait and max(wait, _asked_wait(refusal))
            except (OSError, HTTPException, ValueError) as failure:
                problem = f"{str(getattr(failure, 'reason', failure)).rstrip('.')}."
            time.sleep(wait)
        raise FundsqlError(f"{address} cannot be fetched: {problem} What was fetched is kept, so run this again.")

    def _explained(self, refusal: urllib.error.HTTPError) -> str:
        is_limited = refusal.code in (403, 429) and self.user_agent != ANONYMOUS
        advice = (
            " The SEC gives this response if it does not accept the contact, or gets too many requests from one "
            "network."
        )
        return f"the answer was {refusal.code} {refusal.reason}.{advice if is_limited else ''}"


def _stated_size(response: HTTPResponse) -> int:
    stated = response.headers.get("Content-Length", "")
    return int(stated) if stated.isdigit() else 0


def _asked_wait(refusal: urllib.error.HTTPError) -> int:
    asked = refusal.headers.get("Retry-After", "")
    return min(int(asked), LONGEST_WAIT) if asked.isdigit() else 0


def _require_whole(path: Path, ending: str, stated_size: int) -> None:
    """A download may be cut short, or the site may send an HTML error page in place of the file."""
    if stated_size and path.stat().st_size != stated_size:
        raise ValueError(f"it broke off after {path.stat().st_size:,} of {stated_size:,} bytes")
    with path.open("rb") as file:
        start = file.read(200).removeprefix(codecs.BOM_UTF8).lstrip()
    if not start or start.startswith(b"<") or (ending == ".zip" and not zipfile.is_zipfile(path)):
        raise ValueError(f"the response is not a complete {ending} file")
    if ending == ".json":
        json.loads(path.read_bytes())
