"""The style box and the ownership zone."""

from __future__ import annotations

from fundsql.report import wording
from fundsql.report.blocks import Section, Square, Stack, StyleBox, Table, picture
from fundsql.report.cautions import cautions
from fundsql.report.subject import Subject
from fundsql.results.prose import percent, whole

MOST_DATES = 9
_SIZES, _STYLES = ("Large", "Mid", "Small"), ("Value", "Blend", "Growth")


def style_box(subject: Subject) -> StyleBox | None:
    rows = subject.held("breakdowns", "breakdown = 'style_box' and long_rescaled is not null")
    if not rows:
        return None
    weights = {row["segment"]: row["long_rescaled"] for row in rows}
    own = next(iter(subject.held("portfolio_styles", "side = 'long' and style_box is not null")), {})

    def square(name: str) -> Square:
        weight = weights.get(name, 0)
        return Square(whole(100 * weight), weight / max(weights.values()), name == own.get("style_box"))

    is_one_side = bool(subject.held("portfolio_styles", "side = 'short'"))
    note = f"Percent of its {'long ' if is_one_side else ''}stocks"
    note += (
        (f", among the {percent(own['coverage'], 0)} that have style scores.")
        if own and own["coverage"] < 0.995
        else "."
    )
    note += f" Overall it is {own['style_box']}, outlined in bold." if own else ""
    return StyleBox("Style", _STYLES, {size: [square(f"{size} {s}") for s in _STYLES] for size in _SIZES}, note, 3)


def style(subject: Subject) -> Section:
    boxes = [row for row in subject.to_date("portfolio_styles") if row["style_box"]][:MOST_DATES]
    has_sides = any(row["side"] == "short" for row in boxes)
    rows = [
        [
            wording.short_day(row["date"]),
            row["style_box"] + (f", {row['side']}" if has_sides else ""),
            whole(row["size_score"]),
            whole(row["value_growth_score"]),
        ]
        for row in boxes
    ]
    scores = (
        "A size score of 100 or more is mid cap, and 200 or more is large cap. A style score under 125 is value, and "
        "over 175 is growth."
    )
    overlaps = [
        [subject.about(row["other_id"]).name, percent(row["share_of_zone"], 0), percent(row["share_of_other"], 0)]
        for row in subject.held("zone_overlaps", "share_of_zone is not null", "other_id")
    ]
    blocks = [
        picture("zone", [subject]),
        Stack(
            [
                Table("Style box over time", ["Date", "Box", "Size", "Style"], rows, scores, labels=2),
                Table(
                    "Overlap of ownership zones", ["With", "Share of this zone", ("Share of the other zone")], overlaps
                ),
            ]
        ),
        cautions(subject, ["style"]),
    ]
    return Section("Style", blocks)
