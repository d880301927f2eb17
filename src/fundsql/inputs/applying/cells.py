"""How one column's cells are typed: the cast that DuckDB tries on each, and what Python makes of those it refuses."""

from __future__ import annotations

import datetime as dt
import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from fundsql.contract.accounts import FLOW_COLUMNS
from fundsql.contract.columns import Column, fold
from fundsql.contract.errors import unknown
from fundsql.contract.recipes import Recipe
from fundsql.inputs.accounting.reading import advise
from fundsql.inputs.opening.grid import spell, tidy
from fundsql.inputs.opening.typed import as_text
from fundsql.models.quoting import literal
from fundsql.parsing import words
from fundsql.parsing.cells import Cell, FormulaError, Percentage
from fundsql.parsing.dates import is_month, parse_date
from fundsql.parsing.numbers import MISSING_TEXT, from_percent, is_missing, parse_number, unwrapped

ROUNDED_ID = r"\d\.\d+E\+\d+"
# Elsewhere NA is what R writes for missing. Here it may be a ticker, Namibia or North America.
_MAY_BE_NA = ("id", "ticker", "country", "region")
# How many places each unit moves the decimal point.
_SHIFTS = {"percent": 2, "basis_points": 4}
AMOUNTS = ("market_value", "market_cap", "shares", "exposure", "notional", "value", *FLOW_COLUMNS)


class CellError(ValueError):
    """Its text says what is wrong and what to do."""


def missing_spellings(column: Column) -> tuple[str, ...]:
    spellings = MISSING_TEXT + (("unassigned",) if column.name in ("isin", "cusip", "ticker", "code") else ())
    return spellings if column.name.rpartition("_")[2] in _MAY_BE_NA else (*spellings, "na", "nan")


def listed(values: Iterable[object]) -> str:
    return ", ".join(map(literal, values))


def _parse_truth(text: str) -> bool:
    for truth in (True, False):
        if words.plain(text) in words.phrases(str(truth).lower()):
            return truth
    raise CellError(f"'{text[:60]}' is not true or false. Write one of these.")


@dataclass
class Field:
    column: Column
    recipe: Recipe
    # Its header, for messages.
    label: str
    # SQL for the cell, and the type that this already has.
    cell: str = ""
    given: str = "varchar"
    # The cells that Python has seen.
    sample: list[Cell] = field(default_factory=list)
    # The decimal mark, or None where nothing has shown it.
    mark: str | None = None
    # percent or fraction if stated. Otherwise signed if the cells have % signs, and auto if they do not.
    unit: str = "auto"
    order: str = "month_first"
    # A form such as %d.%m.%Y that the cast may read too, in a large file whose first rows show it.
    date_form: str | None = None
    # True if a word that is not a valid choice is read as missing.
    is_lenient: bool = False

    @property
    def is_number(self) -> bool:
        return self.column.sql_type in ("double", "integer")

    @cached_property
    def meanings(self) -> Mapping[str, str]:
        return {fold(word) or word: meant for word, meant in self.recipe.values.get(self.column.name, {}).items()}

    @cached_property
    def _codes(self) -> list[float]:
        """The numeric codes that mean missing data."""
        return [float(c.replace(",", ".")) for c in self.recipe.missing if re.fullmatch(r"-?[0-9]+([.,][0-9]+)?", c)]

    @property
    def is_typed(self) -> bool:
        """Whether it needs no parsing."""
        wanted = self.column.sql_type
        fits = self.given == wanted or (self.given, wanted) == ("bigint", "double")
        return fits and wanted != "varchar" and not self.meanings

    def spell(self, cell: Cell) -> str:
        """A workbook's value, written as the text beside it is."""
        if isinstance(cell, FormulaError) and self.column.name in FLOW_COLUMNS:
            return "#N/A"
        if isinstance(cell, Percentage) and self.column.takes_percent_sign:
            return self.spell(parse_number(cell)[0]) + "%"
        return spell(cell).replace(".", ",") if self.mark == "comma" and not isinstance(cell, str) else spell(cell)

    @property
    def text(self) -> str:
        return as_text(self.cell, self.given)

    def cast(self) -> str:
        """SQL that casts the cell, or gives NULL if it cannot be cast safely."""
        cell, wanted = self.cell, self.column.sql_type
        if self.is_typed:
            value = f"nullif(cast({cell} as double), 'nan')" if wanted == "double" else cell
            codes = self._codes
            value = f"case when {cell} not in ({listed(codes)}) then {value} end" if codes and self.is_number else value
            return f"{value} / {10 ** _SHIFTS[self.unit]}" if self.unit in _SHIFTS else value
        if self.given != "varchar" or wanted not in ("double", "date") or self.meanings:
            return f"cast(null as {wanted})"
        if wanted == "date":
            is_plain = f"{'%' not in (self.recipe.dates or '') and not self.recipe.missing} and strlen({cell}) = 10"
            cases = [f"when {cell} like '____-__-__' then try_cast({cell} as date)"]
            if form := self.date_form:
                is_recent = f"({cell} like '______20__' or {cell} like '______19__')"
                cases.insert(0, f"when {is_recent} then try_strptime({cell}, '{form}')::date")
            return f"case when {is_plain} then case {' '.join(cases)} end end"
        return self._number(cell)

    def _number(self, cell: str) -> str:
        """Guards the cast, which would accept 1_000 and +-1, and a decimal point where the decimal mark is a comma."""
        group, point = (".", ",") if self.mark == "comma" else (",", ".")
        is_odd = " or ".join(f"contains({cell}, '{text}')" for text in ("_", "+-", *(["."] if point == "," else [])))
        plain = f"replace({cell}, ',', '.')" if point == "," else cell
        casts = [f"case when not ({is_odd}) then {self._scaled(plain)} end"]
        if self.mark and any(isinstance(c, str) and re.search(f"[$€£{group}]", c) for c in self.sample[:200]):
            is_formatted = (
                rf"regexp_full_match({cell}, '-?[$€£]?([1-9]\d{{0,2}}([{group}]\d{{3}})+|\d+)([{point}]\d+)?%?')"
            )
            digits = f"replace(regexp_replace({cell}, '[$€£{group}]', '', 'g'), ',', '.')"
            casts.append(f"case when {is_formatted} then {self._scaled(digits)} end")
        return f"coalesce({', '.join(casts)})"

    def _scaled(self, digits: str) -> str:
        """An exponent moves the decimal point, so that 1.1% is exactly what 0.011 is."""
        if self.unit == "signed":
            return f"case when ends_with({self.cell}, '%') then try_cast(replace({digits}, '%', 'e-2') as double) end"
        shifted = f"{digits} || 'e-{_SHIFTS[self.unit]}'" if self.unit in _SHIFTS else digits
        return f"try_cast({shifted} as double)"

    def is_sure(self, value: str) -> str:
        """SQL that is true where the cast value can be trusted. Python parses the other cells."""
        if self.column.sql_type != "double":
            return f"{value} is not null"
        codes = [self._scale(code, self.unit == "signed") for code in self._codes]
        return f"isfinite({value})" + (f" and {value} not in ({listed(codes)})" if codes else "")

    def suspects(self, cell: str) -> str:
        """SQL that is true for text that may need cleaning."""
        if self.column.choices or self.meanings:
            return "true"
        missing = listed(missing_spellings(self.column))
        return f"""regexp_matches({cell}, '^ | $|^="|[^ -~]|^{ROUNDED_ID}$') or lower({cell}) in ({missing})"""

    def _scale(self, number: float, has_sign: bool) -> float:
        number = from_percent(number) if self.unit == "basis_points" and not has_sign else number
        return from_percent(number) if has_sign or self.unit in _SHIFTS else number

    def parse(self, raw: str) -> object:
        # Some systems write an accent apart from its letter, and an id must match itself in every file.
        text = unicodedata.normalize("NFC", unwrapped(tidy(raw)))
        if (meant := self.meanings.get(fold(text) or text) if self.meanings else None) is not None:
            text = meant
        if self.column.type == "text":
            return self._text(text, is_stated=meant is not None)
        # A blank flow is no flow, but an error hides one of unknown size.
        if self.column.name in FLOW_COLUMNS and text.startswith("#") and text not in self.recipe.missing:
            raise CellError(
                "a spreadsheet error hides this flow. Enter the amount, or leave it blank if there was none."
            )
        if is_missing(text) or text in self.recipe.missing:
            return None
        if self.is_number:
            return self._parse_number(text)
        return _parse_truth(text) if self.column.type == "boolean" else self._parse_date(text)

    @cached_property
    def _has_decimal_months(self) -> bool:
        """Beside 1953.01 for January, a spreadsheet writes October as 1953.1."""
        months = {found[1] for cell in self.sample if (found := re.fullmatch(r"\d{4}\.(\d\d?)", spell(cell)))}
        return any(month[0] == "0" for month in months) and months.isdisjoint([*"23456789", "10"])

    def _parse_date(self, text: str) -> dt.date | None:
        text += "0" if text[4:] == ".1" and self._has_decimal_months else ""
        try:
            day = parse_date(text, self.order, is_future=self.column.name == "maturity_date", zone=self.recipe.timezone)
            return day.replace(day=1) if self.column.name == "start_date" and is_month(text) else day
        except (ValueError, OverflowError):
            # A pool of mortgages gives a range of maturities, which is no one date.
            if self.column.name == "maturity_date" and self.recipe.classify:
                return None
            raise CellError(f"'{text[:60]}' is not a date. Write it as 2024-12-31.") from None

    def _parse_number(self, text: str) -> float | None:
        column = self.column
        if column.name in ("percent", "weight") and re.fullmatch(r"-?< ?0[.,]0*1 ?%?", text):
            return 0
        number, has_sign = self._as_written(text)
        if number in self._codes:
            return None
        if has_sign and not column.takes_percent_sign:
            raise CellError(f"'{text}' is a percentage, and {column.name} is not. Write it as a plain number.")
        if column.type == "fraction" and number and self.unit == ("auto" if has_sign else "signed"):
            raise CellError(
                f"'{text}' has {'a' if has_sign else 'no'} % sign, unlike others in the column. Correct it, or add "
                "--set input.unit=percent or fraction for those without."
            )
        if column.type == "integer":
            if not number.is_integer() or abs(number) >= 2**31:
                raise CellError(f"'{text}' is not a whole number. Round it.")
            return int(number)
        return self._scale(number, has_sign)

    def _as_written(self, text: str) -> tuple[float, bool]:
        """Its value, and whether it has a % sign."""
        mark = self.mark or "point"
        with suppress(ValueError, OverflowError):
            if self.mark or "," not in text:
                return parse_number(
                    text, mark if self.given == "varchar" else "point", is_amount=self.column.name in AMOUNTS
                )
        remedy = "Correct it, or leave it blank."
        if len(text) < 12 and not any(map(str.isdigit, text)):
            remedy += f" {advise({'missing': [*self.recipe.missing, text]}, when='If it means no figure')}"
        raise CellError(f"'{text[:60]}' is not a number with a decimal {mark}. {remedy}")

    def _text(self, text: str, *, is_stated: bool) -> str | None:
        column = self.column
        if len(text) < 12 and text.lower() in missing_spellings(column):
            return None
        if "\0" in text:
            raise CellError("the text holds a NUL character. Remove it.")
        if column.name.endswith(("id", "cusip")) and re.fullmatch(ROUNDED_ID, text):
            if self.recipe.classify:
                return None
            raise CellError(f"'{text}' is an id that a spreadsheet has rounded. Import the column again, as text.")
        if not column.choices:
            return text
        choice = column.choice_by_spelling.get(fold(text))
        if choice is None and not self.is_lenient:
            remedy = (
                ""
                if is_stated
                else " " + advise(*({"values": {column.name: {text[:60]: c}}} for c in list(column.choices)[:8]))
            )
            raise CellError(unknown(column.name, text[:60], column.choices) + remedy)
        return choice
