"""A bad filing is left out with its reason, and never stops the rest."""

import csv
import io
import random
import re

import pytest
from support.data_sets import as_text, tables_of, write_zip
from support.nport import bond, filing, forward, future, holding, risk_figures, share_class, swap

import fundsql
from fundsql.inputs.filings import tsv
from fundsql.inputs.filings.documents import read_document

GOOD = filing(
    "S1",
    holding("A", 400, balance=4),
    bond("B", 300, currency='<currencyConditional curCd="EUR" exchangeRt="0.8"/>'),
    future("Long", 100, 5, "EUR"),
    forward("USD", 100, "JPY", 15_000, 1),
    forward("JPY", 3_000, "EUR", 16),
    swap("fixed", "floating SOFR", "DIR"),
    classes=share_class("C1", 1, 2, 3),
    risks=risk_figures(0.2, high_grade=1),
    assetsAttrMiscSec=1,
    totAssets=1000,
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


def test_each_bad_filing_is_left_out_with_its_fault(tmp_path):
    private = tmp_path / "private.txt"
    private.write_text("private words")
    cases = {
        "entity": (declaring('[<!ENTITY a "words">]', "&a;"), "declares a document type or entities"),
        "outside": (declaring(f'[<!ENTITY a SYSTEM "{private.as_uri()}">]', "&a;"), "declares a document type"),
        "cut": (GOOD[:900], "is not well-formed XML"),
        "page": ("<html><body>Too many requests</body></html>", "not an N-PORT filing"),
        "rendered": ("<!DOCTYPE html><html><title>NPORT-P</title></html>", "Download the raw XML"),
        "number": (filing("S2", holding("A", 1), holding("B", "1,000")), "holding 2: valUSD is '1,000'"),
        "date": (filing("S3", holding("A", 1), day="30/06/2024"), "repPdDate is '30/06/2024', which is not a date"),
        "assets": (filing("S4", holding("A", 1), netAssets=None), "netAssets"),
        "return": (filing("S5", holding("A", 1), classes=share_class("C5", 1, "2%", 3)), "rtn2 is '2%'"),
    }
    (folder := tmp_path / "filings").mkdir()
    for name, (text, _) in cases.items():
        (folder / f"{name}.xml").write_text(text)
    with pytest.raises(fundsql.InputError, match="netAssets"):
        fundsql.run(folder)
    (folder / "good.txt").write_text(f"<SEC-DOCUMENT>\n<TEXT>\n<XML>\n{GOOD}\n</XML>\n</TEXT>\n</SEC-DOCUMENT>")
    results = fundsql.run(folder)
    assert set(results.asset_allocation.portfolio_id) == {"S1"}
    said = list(results.data_issues.message)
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


def test_the_reader_reads_or_refuses_any_damage(tmp_path):
    path, refusals = tmp_path / "filing.xml", []
    for seed in range(600):
        path.write_bytes(with_damaged_bytes(random.Random(seed)))
        try:
            read_document(path, "filing.xml")
        except fundsql.InputError as problem:
            refusals.append(str(problem))
    assert 0 < len(refusals) < 600
    assert all(message.startswith("filing.xml") for message in refusals)


def test_no_odd_value_stops_the_run_or_gives_a_figure_that_is_not_finite(tmp_path):
    for seed in range(600):
        text = GOOD.replace("S1", f"S{seed + 1}").replace("C1", f"C{seed + 1}")
        (tmp_path / f"f{seed:03}.xml").write_bytes(with_odd_values(random.Random(seed), text))
    results = fundsql.run(tmp_path, risk_free="4%")
    assert 200 < results.asset_allocation.portfolio_id.nunique() < 600
    assert results.asset_allocation.net_weight.abs().lt(float("inf")).all()


NAMES = ['"Alpha" Inc', 'Beta "B', "Société", "Gamma"]
TABLES = tables_of(
    filing(f"S{n}", holding(name, 900), classes=share_class(f"C{n}", 1, 2, 3)) for n, name in enumerate(NAMES)
)
HOLDINGS = as_text(TABLES["FUND_REPORTED_HOLDING"])


def quoted(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), delimiter="\t")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize(
    ("holdings", "names"),
    [
        (HOLDINGS, NAMES),
        (quoted(TABLES["FUND_REPORTED_HOLDING"]), NAMES),
        (HOLDINGS.encode("cp1252"), NAMES),
        ("\ufeff" + HOLDINGS.replace("Gamma", "Gam\nma").rstrip("\n"), [*NAMES[:3], "Gam ma"]),
        (HOLDINGS.replace("Société", "Soc\tiété"), [*NAMES[:2], NAMES[3]]),
    ],
    ids=["bare quotes", "quoted, CRLF", "not UTF-8", "line break", "stray tab"],
)
def test_a_data_set_is_read_whatever_its_quoting(tmp_path, holdings, names):
    results = fundsql.run(
        write_zip(tmp_path / "q.zip", TABLES | {"FUND_REPORTED_HOLDING": holdings}), select="holdings"
    )
    assert list(results.view("holding_weights", where="size_rank = 1").name) == names
    assert list(results.view("data_issues", where="code = 'filing_left_out'").id) == ["S2"] * (len(names) < 4)


def test_a_long_row_and_a_short_one_do_not_cancel_in_a_large_block(tmp_path, monkeypatch):
    monkeypatch.setattr(tsv, "_BLOCK", 30)
    text = b"ID\tA\tB\nlong\t1\t2\t3\nwhole\t1\t2\nshort\t1\nlast\t1\t2\n"
    table = tsv.copy_table(io.BytesIO(text), tmp_path / "copy.tsv")
    assert (table.path.read_bytes(), table.ragged) == (b"whole\t1\t2\nlast\t1\t2\n", ["long", "short"])


def test_only_the_tables_that_are_needed_are_read(tmp_path):
    path = write_zip(tmp_path / "q.zip", TABLES | {"FUND_REPORTED_HOLDING": "not\ta table"})
    with pytest.raises(fundsql.InputError, match=r"FUND_REPORTED_HOLDING\.tsv has no column ACCESSION_NUMBER"):
        fundsql.run(path)
    results = fundsql.run(path, select="performance", settings={"categories.assign": False})
    assert len(results.monthly_returns) == 12


def test_a_filing_is_read_in_the_code_page_that_it_declares(tmp_path):
    text = '<?xml version="1.0" encoding="Shift_JIS"?>' + filing("S1", holding("任天堂", 1000)).rpartition("?>")[2]
    (tmp_path / "a.xml").write_bytes(text.encode("shift_jis"))
    assert "任天堂" in set(fundsql.run(tmp_path / "a.xml").reported_holdings.name)
