"""Each family's map is current, small enough to read, and leads to every numbered formula of its paper."""

import re

import family_maps
import pytest
from family_maps import FOLDERS, MODELS

NUMBERED = {"rating": 28, "style": 15, "attribution": 12}
NUMBERS = r"\d+(?:(?:,| and| to) \d+)*"


def page(family):
    return (FOLDERS[family] / "README.md").read_text(encoding="utf-8")


def numbers(text):
    """`1 to 3, 7` is 1, 2, 3 and 7."""
    spans = re.findall(r"(\d+)(?: to (\d+))?", text)
    return [number for first, last in spans for number in range(int(first), int(last or first) + 1)]


def formula_rows(family):
    return re.findall(rf"(?m)^\| ({NUMBERS}) \|.*\| (.*) \|$", page(family))


@pytest.mark.parametrize("family", FOLDERS)
def test_the_map_is_current(family):
    text = page(family)
    assert family_maps.redrawn(family, text) == text, "Run make reference."
    checks = [name for name, model in MODELS.items() if model.family == family and model.is_check]
    assert [name for name in checks if f"(checks/{name}.sql)" not in text] == []
    for name, path in re.findall(r"`(\w+)`\]\((\S+\.sql)\)", text):
        assert (
            path.endswith(f"/{name}.sql")
            or path == f"{name}.sql"
            or f"macro {name}(" in (FOLDERS[family] / path).read_text()
        )


def test_a_model_that_no_picture_shows_is_named():
    with pytest.raises(LookupError, match="shows overall_ratings, "):
        family_maps.redrawn("rating", "<!-- picture of: ratings, overall_weights -->\n")


@pytest.mark.parametrize("family", FOLDERS)
def test_no_picture_has_more_than_20_boxes(family):
    for picture in re.findall(r"(?s)```mermaid\nflowchart TD\n(.*?) +classDef", page(family)):
        assert 0 < len(set(re.findall(r"(?:^ +|--> )(\w+)", picture, re.MULTILINE))) <= 20


@pytest.mark.parametrize(("family", "last"), NUMBERED.items())
def test_every_numbered_formula_has_one_row(family, last):
    assert sorted(number for listed, _ in formula_rows(family) for number in numbers(listed)) == [*range(1, last + 1)]


@pytest.mark.parametrize("family", [*NUMBERED, "returns"])
def test_a_formulas_model_cites_its_number(family):
    linked = [
        (listed, re.match(r"\[`(\w+)`", models)[1]) for listed, models in formula_rows(family) if models != "None"
    ]
    assert linked
    for listed, name in linked:
        comments = " ".join(re.findall(r"-- (.*)", MODELS[name].text))
        cited = " ".join(re.findall(rf"(?i)(?:formula|equation)s? ({NUMBERS})", comments))
        assert set(numbers(listed)) <= set(numbers(cited)), name
