"""Writes a known table as some publisher might, with traits drawn at random. Nothing here uses the readers."""

import calendar
import csv
import datetime as dt
import html
import io
from decimal import Decimal

from support.reading import write, write_workbook

BARS = [
    ["Date", "Open", "High", "Low", "Close", "Volume"],
    ["Datum", "Eröffnung", "Hoch", "Tief", "Schluss", "Umsatz"],
    ["Fecha", "Apertura", "Máximo", "Mínimo", "Cierre", "Volumen"],
    # Hungarian and Turkish are in no list of words.
    ["Nap", "Nyitó", "Legmagasabb", "Legalacsonyabb", "Záró", "Forgalom"],
    ["Tarih", "Açılış", "Yüksek", "Düşük", "Kapanış", "Hacim"],
]
DATE_FORMS = ["%Y-%m-%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%b-%Y", "%b %d, %Y", None]
TITLES = [
    [],
    [["Historical data"], []],
    [["Sample House"], ["Start Date", "2001-01-01"], ["End Date", "2024-12-31"], ["Currency", "EUR"], []],
    [["Report"], [], ["Funds", "3"], ["Printed", "2025-01-15"], [], ["Figures are unaudited, and may be revised."]],
]
NOTES = [
    [],
    [[], ["Source: our own books"]],
    [["Past performance is no guide to the future, as ever."], [], ["© 2025"]],
]
FUNDS = ["Alder Growth", "Birch High Yield", "Cedar Total Return", "Dogwood Low Volatility", "ELM", "0042"]


class Style:
    def __init__(self, chance):
        self.chance = chance
        self.container = chance.choice(["csv", "csv", "csv", "xlsx", "html", "xml"])
        self.is_typed = self.container in ("xlsx", "xml") and chance.random() < 0.6
        self.has_comma = not self.is_typed and chance.random() < 0.4
        self.is_wrapped = self.container == "csv" and chance.random() < 0.1
        self.form = chance.choice(DATE_FORMS)
        self.blank = chance.choice(["", "", "N/A", "--"])

    def day(self, day):
        if self.container == "xlsx" and self.is_typed:
            return day
        return self.wrap(day.strftime(self.form) if self.form else day.isoformat())

    def number(self, value, suffix=""):
        if self.is_typed and not suffix:
            return float(value)
        text = f"{value:,f}"
        return self.wrap((text.translate(str.maketrans(",.", ".,")) if self.has_comma else text) + suffix)

    def wrap(self, text):
        return f'="{text}"' if self.is_wrapped else text

    def save(self, folder, stem, rows):
        chance = self.chance
        rows = chance.choice(TITLES) + rows + chance.choice(NOTES)
        rows = [["", *row] if row else row for row in rows] if chance.random() < 0.15 else rows
        if self.container == "xlsx":
            return write_workbook(folder / f"{stem}.xlsx", Data=rows)
        if self.container == "html":
            lines = "".join(f"<tr>{''.join(f'<td>{html.escape(cell)}</td>' for cell in row)}</tr>" for row in rows)
            return write(folder, f"{stem}.xls", f"<html><body><table>{lines}</table></body></html>")
        if self.container == "xml":
            return write(folder, f"{stem}.xls", xml_workbook(Data=rows))
        if chance.random() < 0.3:
            rows = [row + [""] * (max(map(len, rows)) - len(row)) for row in rows]
        text = io.StringIO()
        csv.writer(text, delimiter=chance.choice(",;\t")).writerows(rows)
        return write(folder, f"{stem}.csv", text.getvalue(), chance.choice(["utf-8", "utf-8-sig", "utf-16"]))


def xml_workbook(**sheets):
    def cell(value):
        kind = "String" if isinstance(value, str) else "Number"
        return f'<Cell><Data ss:Type="{kind}">{html.escape(str(value))}</Data></Cell>'

    tables = "".join(
        f'<Worksheet ss:Name="{title}"><Table>'
        + "".join(f"<Row>{''.join(map(cell, row))}</Row>" for row in rows)
        + "</Table></Worksheet>"
        for title, rows in sheets.items()
    )
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return f'<?xml version="1.0"?>\n<Workbook xmlns="{space}" xmlns:ss="{space}">{tables}</Workbook>'


def _decimal(value, places=2):
    return Decimal(f"{value:.{places}f}")


def draw_series(chance, folder):
    """The file, its table, and its rows as id, date and figure."""
    style, table = Style(chance), chance.choice(["prices", "prices", "returns", "rates"])
    year = chance.randint(1995, 2020)
    months = [divmod(year * 12 + n, 12) for n in range(chance.randint(14, 30))]
    days = [dt.date(y, m + 1, calendar.monthrange(y, m + 1)[1]) for y, m in months]
    layouts = ["down", "across", "long", "lone", "headless", "two rows", "side by side"]
    layout = chance.choice([*layouts, *{"prices": ["bars"] * 4, "returns": ["factsheet"], "rates": []}[table]])
    ids = ["OWN"] if layout in ("lone", "headless", "bars", "factsheet") else chance.sample(FUNDS, chance.randint(2, 4))
    figures = {}
    for id_ in ids:
        level = chance.choice([12, 150, 2500])
        for day in days:
            level *= 1 + chance.gauss(0, 0.04)
            value = {"prices": level, "returns": chance.gauss(0.5, 3), "rates": chance.uniform(1.6, 6)}[table]
            if len(ids) == 1 or chance.random() < 0.95:
                figures[id_, day] = _decimal(value)
    sign = "%" if table != "prices" and chance.random() < 0.5 else ""
    # Without a sign, a return is written as a fraction and a rate in percent.
    scale = 100 if table == "returns" and not sign else 1

    def cell(id_, day):
        return style.number(figures[id_, day] / scale, sign) if (id_, day) in figures else style.blank

    ordered = days[:: chance.choice([1, -1])]
    field = chance.choice(
        {"prices": ["NAV", "Valor Cuota"], "returns": ["Return", "Rendite"], "rates": ["Yield"]}[table]
    )
    date = chance.choice(["Date", "Datum", "Nap"])
    if layout == "down":
        rows = [[date, *ids], *([style.day(d), *(cell(i, d) for i in ids)] for d in ordered)]
    elif layout == "across":
        rows = [
            ["Name", "Manager", *map(style.day, ordered)],
            *([i, "Team", *(cell(i, d) for d in ordered)] for i in ids),
        ]
    elif layout == "long":
        rows = [
            [chance.choice(["Fund", "Alap"]), date, field],
            *([i, style.day(d), cell(i, d)] for i in ids for d in ordered),
        ]
    elif layout in ("lone", "headless"):
        rows = [[date, field]] * (layout == "lone") + [[style.day(d), cell("OWN", d)] for d in ordered]
    elif layout == "two rows":
        rows = [[date, *(x for i in ids for x in (i, ""))], ["", *[field, "Net Assets"] * len(ids)]]
        rows += [
            [style.day(d), *(x for i in ids for x in (cell(i, d), style.number(chance.randint(10**7, 10**8))))]
            for d in ordered
        ]
    elif layout == "side by side":
        rows = [[x for i in ids for x in (i, "", "")], [date, field, ""] * len(ids)]
        rows += [[x for i in ids for x in (style.day(d), cell(i, d), "")] for d in ordered]
    elif layout == "factsheet":
        rows = [["Year", *calendar.month_abbr[1:], "YTD"]]
        for y in sorted({d.year for d in days}):
            own = {d.month: cell("OWN", d) for d in days if d.year == y}
            rows.append([str(y), *(own.get(m, style.blank) for m in range(1, 13)), cell("OWN", days[0])])
    else:
        rows = _bars(chance, style, days, ordered, figures)
    divisor = 1 if table == "prices" else 100
    expected = sorted((id_, day.isoformat(), float(value / divisor)) for (id_, day), value in figures.items())
    return style.save(folder, "OWN", rows), table, expected


def _bars(chance, style, days, ordered, figures):
    bars, before = {}, figures["OWN", days[0]]
    for day in days:
        close = figures["OWN", day]
        opening = _decimal(float(before) * (1 + chance.gauss(0, 0.003)))
        high, low = (
            float(max(opening, close)) * chance.uniform(1, 1.03),
            float(min(opening, close)) * chance.uniform(0.97, 1),
        )
        bars[day], before = (
            [opening, _decimal(high), _decimal(low), close, Decimal(chance.randint(10**5, 10**7))],
            close,
        )
    order, header = chance.sample(range(5), 5), chance.choice(BARS)
    return [
        [header[0], *(header[1 + p] for p in order)],
        *([style.day(d), *(style.number(bars[d][p]) for p in order)] for d in ordered),
    ]


HEADERS = [
    ["Security Name", "Quantity", "Market Value", "% of Net Assets", "Asset Class"],
    ["Bezeichnung", "Stück", "Kurswert", "Gewichtung", "Anlageklasse"],
    ["Nome", "Quantità", "Controvalore", "Peso", "Asset class"],
    ["Megnevezés", "Darab", "Érték", "Arány", None],
]
CLASSES = {"stock": ["Equity", "Aktien", "Azionario"], "bond": ["Fixed Income", "Anleihen", "Obbligazionario"]}
COMPANIES = [
    "Alder Bank",
    "Birch Motors",
    "Cedar Mining",
    "Total Oil SA",
    "Elm Foods",
    "Fir Power",
    "Gum Rail",
    "Hazel Inc",
]


def draw_holdings(chance, folder):
    """The file, and each line's name with its share of the whole and, if the file gives it, its asset class."""
    style, language = Style(chance), chance.randrange(len(HEADERS))
    header, is_known = HEADERS[language], language < 3
    values = {name: _decimal(chance.uniform(1000, 90_000)) for name in chance.sample(COMPANIES, chance.randint(6, 8))}
    total = sum(values.values())
    groups = {"stock": list(values)[:3], "bond": list(values)[3:]}
    classed = chance.choice(["column", "sections", None] if is_known else [None])
    sign, has_subtotals = chance.choice(["", "%"]), classed == "sections" and chance.random() < 0.7
    kept = [0, 1, *chance.choice([[2, 3], [3], [2]] if is_known else [[2, 3], [3]]), *[4] * (classed == "column")]
    kept = [0, *chance.sample(kept[1:], len(kept) - 1)]

    def row(name, shares, value, kind=""):
        cells = [name, shares, style.number(value), style.number(_decimal(100 * value / total, 4), sign), kind]
        return [cells[position] for position in kept]

    rows = [[header[position] for position in kept]]
    for asset_class, names in groups.items():
        word = CLASSES[asset_class][language] if is_known else ""
        rows += [[word]] * (classed == "sections")
        rows += [row(name, style.number(Decimal(chance.randint(100, 999))), values[name], word) for name in names]
        if has_subtotals:
            rows.append(
                row(
                    chance.choice(["Sub Total", f"Total {word}", "Zwischensumme", ""]),
                    "",
                    sum(values[n] for n in names),
                )
            )
    if chance.random() < 0.6:
        rows.append(row(chance.choice(["Grand Total", "Account Total", "Összesen"]), "", total))
    if chance.random() < 0.3:
        rows += [
            [],
            [],
            ["Trade Date", "Transaction Type", "Name", "Shares", "Net Amount"],
            ["2024-08-20", "Buy", "Alder Bank", "10", "-700"],
        ]
    expected = {
        name: (float(values[name] / total), kind if classed else None)
        for kind, names in groups.items()
        for name in names
    }
    return style.save(folder, "list", rows), expected
