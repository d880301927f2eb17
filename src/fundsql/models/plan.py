"""Decides which models to build, in what order, and which of them the warehouse must keep."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

from fundsql.contract.raw_tables import FILINGS
from fundsql.contract.settings import FAMILIES, Settings
from fundsql.models.catalog import INPUT_PREFIX, USER_FAMILY, Model, Models, in_build_order
from fundsql.models.completing import completing_steps, without_idle_steps
from fundsql.models.inventory import Inventory

# Their results are built whatever is selected.
_CONSTANT_FAMILIES = ("returns", "inputs", USER_FAMILY)
# This one is built whenever there is a mix. Other families refer to it only under var('has_mixes').
_MIXES = "mixes"
NO_RISK_FREE = "no risk-free rate: add --risk-free with a series id, or a rate like 4%"


@dataclass(frozen=True)
class Plan:
    steps: list[Model]
    # This many of the first steps check the inputs. All of them run, so that every problem is reported at once.
    input_check_steps: int
    # Tables that result views and later questions read. The rest last only for the build.
    stored: set[str]
    # Each family, with why it is skipped, or None.
    families: dict[str, str | None]
    # The steps and inputs that later questions read, besides results.
    asked: list[str]

    @property
    def results(self) -> list[Model]:
        return [model for model in self.steps if model.is_result]


def _skip_reasons(settings: Settings, inventory: Inventory) -> dict[str, str | None]:
    no_series = None if inventory.has_series else "no returns or prices"
    no_holdings = None if "holdings" in inventory.given else "no holdings"
    has_risk_free = settings["risk_free"] is not None or inventory.has("categories", "risk_free_id")
    no_risk_free = None if has_risk_free else NO_RISK_FREE
    has_sizes = any(inventory.has_attribute(name) for name in ("market_cap", "size_score", "cap_band"))
    has_benchmark = inventory.has("portfolios", "benchmark_id")
    return {
        "performance": no_series,
        "rating": no_series or no_risk_free,
        "mpt": no_series or no_risk_free,
        "holdings": None if "bond_surveys" in inventory.given else no_holdings,
        "style": no_holdings or (None if has_sizes else "no scores or market caps: add a securities table"),
        "attribution": no_holdings or no_series or (None if has_benchmark else "no benchmark_id in portfolios"),
    }


def plan_build(models: Models, settings: Settings, inventory: Inventory) -> Plan:
    skip_reasons = _skip_reasons(settings, inventory)
    families = {name: skip_reasons[name] if name in settings["select"] else "not selected" for name in FAMILIES}
    active = {*_CONSTANT_FAMILIES, *(name for name, skip_reason in families.items() if not skip_reason)}
    given = {*inventory.given, *inventory.raw}
    if inventory.has_mixes(settings):
        active.add(_MIXES)
        given.add(_MIXES)
    else:
        models = _unused_outside(models, _MIXES, [name for name, model in models.items() if model.family == _MIXES])
    if "category" not in settings["index"]:
        models = _unused_outside(models, "performance", ["category_months"])
    # These two are not selected: they follow from the inputs.
    active |= {"filings"} if FILINGS.name in inventory.raw else set()
    active |= {"categories"} if inventory.assigns_categories(settings["categories.assign"]) else set()
    models = without_idle_steps(models, inventory)
    # What was assumed about the holdings bears on the families that are built from them.
    checked = active | ({"holdings"} if active & {"style", "attribution"} else set())

    def is_wanted(check: Model) -> bool:
        needs = check.listed("needs")
        is_in_scope = check.kind == "input check" or check.family in checked
        return is_in_scope and (not needs or any(table in given for table in needs))

    checks = [model for model in models.values() if model.is_check and is_wanted(model)]
    input_checks = [model.name for model in checks if model.kind == "input check"]
    # Bad values are looked for first, as they may be what makes a later check fail outright.
    input_checks.sort(key=lambda name: name not in ("reader_notes", "value_errors"))
    planned = {name: m.blank() if m.is_result and m.family not in active else m for name, m in models.items()}
    # A user's model may bring in the checks of a family that is not selected.
    upstream = in_build_order(planned, [model.name for model in planned.values() if model.is_result])
    found = dict.fromkeys(model.name for model in (*checks, *upstream) if model.is_check)
    planned["data_issues"] = replace(models["data_issues"], late_parents=tuple(found))
    results = [model for model in planned.values() if model.is_result]
    order = [*FAMILIES, _MIXES, "filings", "downloads", "categories", *_CONSTANT_FAMILIES]
    targets = sorted([*checks, *results], key=lambda model: order.index(model.family))
    completing = completing_steps(inventory)
    planned |= completing
    first = [*completing, *input_checks]
    steps = in_build_order(planned, [*first, *(model.name for model in targets)])
    built = {model.name: model for model in steps}
    questions = [model for model in models.values() if model.kind == "query"]
    read_later = [name for question in questions for name in stored_parents(models, question) if _is_built(name, built)]
    stored = _with_view_parents(built, [*(model.name for model in results), *read_later])
    asked = sorted(set(read_later) - {model.name for model in results})
    return Plan(steps, len(in_build_order(planned, first)), stored, families, asked)


def _unused_outside(models: Models, family: str, unused: list[str]) -> Models:
    """Our other families refer to these steps only under a condition, which this run does not meet."""
    return {
        name: model
        if model.family in (family, USER_FAMILY)
        else replace(model, unused_parents=model.unused_parents.union(unused))
        for name, model in models.items()
    }


def _is_built(name: str, built: Models) -> bool:
    # Questions about ratings are the only ones that read inputs.
    return name in built or (name.startswith(INPUT_PREFIX) and "rating_scores" in built)


def _reads(model: Model) -> list[str]:
    return [*model.parents, *(INPUT_PREFIX + table for table in model.inputs)]


def _with_view_parents(models: Models, names: Iterable[str]) -> set[str]:
    """The names, and everything that the views among them read."""
    found: set[str] = set()
    waiting = list(names)
    while waiting:
        name = waiting.pop()
        if name not in found:
            found.add(name)
            if name in models and models[name].is_view:
                waiting += _reads(models[name])
    return found


def last_readers(plan: Plan) -> dict[str, list[str]]:
    """For each step, the passing tables that nothing reads after it."""
    built = {model.name: model for model in plan.steps}
    last = {
        name: model.name
        for model in plan.steps
        for name in _with_view_parents(built, model.parents)
        if name in built
        and name not in plan.stored
        and not built[name].is_view
        # Any model may read an input table, under a name that only its rendering tells.
        and not name.startswith(INPUT_PREFIX)
    }
    return {model.name: [name for name, reader in last.items() if reader == model.name] for model in plan.steps}


def swaps_of(question: Model) -> dict[str, str]:
    """The models that a question replaces, each with its stand-in."""
    return {old.strip(): new.strip() for old, _, new in (swap.partition("=") for swap in question.listed("swaps"))}


def recomputed(models: Models, question: Model) -> list[Model]:
    """The models that a question runs afresh, in order: other questions, and all that comes from what it replaces."""
    swaps = swaps_of(question)
    steps = in_build_order(models, [*swaps.values(), question.name])
    fresh = [model for model in steps if model.kind == "query" and model is not question]
    changed = set(swaps)
    for model in steps:
        if model is question or (model.kind != "query" and model.name not in swaps and changed & set(model.parents)):
            changed.add(model.name)
            fresh.append(model)
    return fresh


def stored_parents(models: Models, question: Model) -> set[str]:
    """What a question reads from the warehouse."""
    fresh = recomputed(models, question)
    return {name for model in fresh for name in _reads(model)} - {model.name for model in fresh}
