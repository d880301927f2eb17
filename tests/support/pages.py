"""A report as its reader sees it."""

import html
import re


def text_of(page):
    body = re.sub(r"(?s)<style.*?</style>", "", page)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", body)).split())
