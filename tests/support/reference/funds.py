"""What the input tables say about each fund in a given month."""

from support.reference import returns
from support.reference.returns import grouped, in_force, last_day, records


class Funds:
    def __init__(self, tables, risk_free, index=()):
        self.rows = {row["fund_id"]: row for row in records(tables, "funds")}
        self.categories = {row["category"]: row for row in records(tables, "categories")}
        self.history = grouped(records(tables, "category_history"), "fund_id")
        self.loads = grouped(records(tables, "loads"), "fund_id")
        self.tax_rates = grouped(records(tables, "tax_rates"), "jurisdiction")
        self.listed_similarity = {
            frozenset((row["category_a"], row["category_b"])): row["similarity"]
            for row in records(tables, "category_similarity")
        }
        self.default_risk_free, self.default_index = risk_free, next(iter(index), None)
        self.candidates = sorted({*index, *(row["index_id"] for row in records(tables, "indexes"))})
        self.returns = returns.monthly_returns(tables)
        self.navs = returns.split_adjusted_navs(tables)
        prices, events = (grouped(records(tables, name), "id") for name in ("prices", "distributions"))
        self.taxable_equivalents = {
            fund: returns.from_prices(prices[fund], events[fund], self._gross_up(row["tax_exempt"]))
            for fund, row in self.rows.items()
            if "tax_exempt" in row
        }

    def _gross_up(self, exempt):
        def kept(jurisdiction, day):
            row = in_force(self.tax_rates[jurisdiction], day)
            return 1 - row["rate"] if row else 1

        return lambda day: 1 / kept("federal", day) / (1 if exempt == "federal" else kept(exempt, day))

    def category(self, fund, month):
        if rows := self.history.get(fund):
            return (in_force(rows, last_day(month)) or min(rows, key=lambda row: row["date"]))["category"]
        return self.rows[fund].get("category")

    def category_row(self, fund, month):
        return self.categories.get(self.category(fund, month), {})

    def risk_free(self, fund, month):
        return self.returns[self.category_row(fund, month).get("risk_free_id", self.default_risk_free)]

    def index(self, fund, month):
        return self.rows[fund].get("index_id") or self.category_row(fund, month).get("index_id", self.default_index)

    def load(self, fund, kind, as_of, months):
        rows = [row for row in self.loads.get(fund, []) if row["kind"] == kind]
        latest = in_force([row for row in rows if "date" in row], last_day(as_of))
        rates = [
            row["rate"]
            for row in rows
            if "date" not in row or (latest and row["date"] == latest["date"])
            if row.get("from_month", 0) <= months <= row.get("to_month", months)
        ]
        return max([*rates, self.rows[fund].get("front_load", 0) if kind == "front" else 0])
