"""Values in a filing. Paths name direct children, because a nested derivative repeats its parent's element names."""

from __future__ import annotations

import datetime as dt
import math
import re
from xml.etree.ElementTree import Element

_ABSENT = re.compile(r"|n/?a|none|null|x{2,}|[sc]?0{6,}|9{9,}|-+", re.IGNORECASE)


class FieldError(Exception):
    """A field that is there, but is not what the form says."""


def text_at(element: Element, path: str, attribute: str | None = None) -> str | None:
    found = element.find(path)
    text = "" if found is None else " ".join((found.get(attribute, "") if attribute else found.text or "").split())
    return None if _ABSENT.fullmatch(text) else text


def number_at(element: Element, path: str, attribute: str | None = None) -> float | None:
    found = element.find(path)
    text = "" if found is None else (found.get(attribute, "") if attribute else found.text or "").strip()
    try:
        number = float(text)
    except ValueError:
        if _ABSENT.fullmatch(text):
            return None
        number = math.nan
    if not abs(number) < 1e30:
        raise FieldError(f"{attribute or path} is '{text[:40]}', which is not a number.")
    return number


def day_at(element: Element, path: str) -> dt.date | None:
    text = text_at(element, path)
    try:
        day = dt.date.fromisoformat(text[:10]) if text else None
        if day and day.year < 1000:
            raise ValueError
        return day
    except ValueError:
        raise FieldError(f"{path} is '{text}', which is not a date.") from None


def conditional(element: Element, name: str, holder: str) -> str | None:
    """The form gives a field as an element, or as an attribute of another when it needs a remark."""
    return text_at(element, name) or text_at(element, holder, name)
