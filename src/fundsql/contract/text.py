"""Decodes bytes as text, for fundsql.toml, models and the readers alike."""

from __future__ import annotations

import codecs
import re
from contextlib import suppress

from fundsql.contract.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")


def decode(data: bytes, encoding: str | None, name: str) -> tuple[str, str | None]:
    """The text, and its code page if that had to be assumed."""
    marked = next((found for mark, found in _MARKS if data.startswith(mark)), None)
    head = data[:400]
    if marked is None and head.count(0) > len(head) / 4:
        marked = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if marked is None:
        with suppress(UnicodeDecodeError):
            return data.decode("utf-8"), None
    try:
        if marked or encoding:
            return data.decode(marked or encoding or ""), None
        # Rows pasted together from two programs are part UTF-8 and part code page.
        text = data.decode("utf-8", "surrogateescape")
        if page := _other_script(data[:1_000_000], text[:1_000_000]):
            return data.decode(page), page
        return _STRAY_BYTES.sub(lambda run: run[0].encode("utf-8", "surrogateescape").decode("cp1252"), text), "cp1252"
    except UnicodeError:
        raise InputError(
            f"{name} is damaged or in an unknown encoding. Set input.encoding, or save as UTF-8."
        ) from None


def _other_script(data: bytes, text: str) -> str | None:
    """Latin letters with accents come one or two at a time. Longer runs of such bytes are another script."""
    runs = list(map(len, _STRAY_BYTES.findall(text)))
    if sum(run for run in runs if run > 2) < max(6, sum(runs) / 4):
        return None
    lines = b"\n".join(line for line in data.splitlines()[:2000] if not line.isascii())
    # Read as Japanese, the other scripts are mostly errors and half-width kana.
    if len(re.findall("[\ufffd\uff61-\uff9f]", lines.decode("cp932", "replace"))) < sum(runs) / 20:
        return "cp932"
    from charset_normalizer import from_bytes

    best = from_bytes(lines, cp_isolation=["gb18030", "cp949", "cp950", "cp1251"], threshold=1).best()
    return best.encoding if best else None
