"""Bad filings are refused with a message, and never with another library's exception."""

import random
import re

import pytest
from fundsql.inputs.filings.nport import read_filing
from support.nport import bond, filing, forward, future, holding, share_class, swap

import fundsql

GOOD = filing(
    "S1",
    holding("A", 400, balance=4),
    bond("B", 300, currency='<currencyConditional curCd="EUR" exchangeRt="0.8"/>'),
    future("Long", 100, 5, "EUR"),
    forward("USD", 100, "JPY", 15_000, 1),
    forward("JPY", 3_000, "EUR", 16),
    swap("fixed", "floating SOFR", "DIR"),
    classes=share_class("C1", 1, 2, 3),
    assetsAttrMiscSec=1,
)
ODD_VALUES = [
    "",
    "N/A",
    "0",
    "-0",
    "-100",
    "1e29",
    "1e-320",
    "nan",
    "inf",
    "1,5",
    "0001-01-31",
    "9999-12-31",
    "USD",
    "é",
]


def declaring(document_type, title):
    return filing("S1", holding(title, 1)).replace("\n", f"\n<!DOCTYPE edgarSubmission {document_type}>", 1)


def test_each_bad_filing_is_named_with_its_fault(tmp_path):
    private = tmp_path / "private.txt"
    private.write_text("private words")
    cases = {
        "entity": (declaring('[<!ENTITY a "words">]', "&a;"), "declares a document type or entities"),
        "outside": (declaring(f'[<!ENTITY a SYSTEM "{private.as_uri()}">]', "&a;"), "declares a document type"),
        "cut": (GOOD[:900], "is not well-formed XML"),
        "page": ("<html><body>Too many requests</body></html>", "not an N-PORT filing"),
        "number": (filing("S1", holding("A", 1), holding("B", "1,000")), "holding 2: valUSD is '1,000'"),
        "value": (filing("S1", holding("A", None)), "holding 1: it has no valUSD"),
        "date": (filing("S1", holding("A", 1), day="30/06/2024"), "repPdDate is '30/06/2024', which is not a date"),
        "assets": (filing("S1", holding("A", 1), netAssets=None), "netAssets"),
        "one": (filing("TWICE", holding("A", 1)), "differ for one fund and date"),
        "other": (filing("TWICE", holding("A", 2)), "differ for one fund and date"),
    }
    for name, (text, _) in cases.items():
        (tmp_path / f"{name}.xml").write_text(text)
    with pytest.raises(fundsql.InputError) as refused:
        fundsql.run(*sorted(tmp_path.glob("*.xml")))
    said = [issue.message for issue in refused.value.issues]
    for name, (_, phrase) in cases.items():
        assert any(f"{name}.xml" in message and phrase in message for message in said), name
    assert "private words" not in " ".join(said)


def with_damaged_bytes(rng):
    data = bytearray(GOOD.encode())
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(data) + 1)
        data[start : start + rng.choice([0, 1, 1, 20, 9999])] = rng.randbytes(rng.choice([0, 1, 1, 4]))
    return bytes(data)


def with_odd_values(rng, text=GOOD):
    for _ in range(rng.randint(1, 4)):
        value = rng.choice(list(re.finditer(r'(?<=>)[^<>]+(?=</)|(?<==")[^"]+', text)))
        text = text[: value.start()] + rng.choice(ODD_VALUES) + text[value.end() :]
    return text.encode()


@pytest.mark.parametrize("damage", [with_damaged_bytes, with_odd_values])
def test_the_reader_reads_or_refuses_any_damage(tmp_path, damage):
    path, refusals = tmp_path / "filing.xml", []
    for seed in range(600):
        path.write_bytes(damage(random.Random(seed)))
        try:
            read_filing(path, "filing.xml", None)
        except fundsql.InputError as problem:
            refusals.append(str(problem))
    assert 0 < len(refusals) < 600
    assert all(message.startswith("filing.xml") for message in refusals)


def test_damage_that_passes_the_reader_is_refused_or_gives_finite_weights(tmp_path):
    for seed in range(80):
        text = GOOD.replace("S1", f"S{seed + 1}").replace("C1", f"C{seed + 1}")
        (tmp_path / f"f{seed:02}.xml").write_bytes(with_odd_values(random.Random(seed), text))
    paths, results = set(tmp_path.iterdir()), None
    while results is None:
        try:
            results = fundsql.run(*sorted(paths), select="holdings")
        except fundsql.InputError as problem:
            errors = " ".join(issue.message for issue in problem.issues if issue.severity == "error")
            named = {path for path in paths if path.name in errors}
            assert named, errors
            paths -= named
    assert results.asset_allocation.portfolio_id.nunique() > 20
    assert results.asset_allocation.net_weight.abs().lt(float("inf")).all()
