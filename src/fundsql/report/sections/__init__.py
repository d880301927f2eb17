"""A module for each section of a report."""

from __future__ import annotations

from fundsql.report.blocks import Section
from fundsql.report.sections import attribution, holdings, methods, mix, performance, rating, style
from fundsql.report.subject import Subject

_IN_ORDER = (
    mix.parts,
    performance.returns,
    performance.risk,
    rating.rating,
    holdings.holdings,
    holdings.breakdowns,
    style.style,
    attribution.attribution,
    methods.methods,
)


def sections(subject: Subject) -> list[Section]:
    """Those after the first page."""
    return [section for make in _IN_ORDER if (section := make(subject)) and section.rows]
