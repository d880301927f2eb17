PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

PYTEST = $(BIN)/pytest -q -n 2 --dist loadgroup --no-loadscope-reorder
# These need a server, Java, a browser or a package index, or make a build or a process for each of many cases.
SLOW = tests/accounts \
	tests/filings/test_mistakes.py tests/checks/test_evidence.py \
	tests/inputs/test_statements.py \
	tests/holdings/test_matching.py tests/filings/test_companies.py tests/filings/test_companies_real.py \
	tests/project/test_lowest_versions.py tests/mixes/test_guards.py \
	tests/engines tests/report/test_browser.py tests/report/test_documents.py tests/project/test_installs.py \
	tests/inputs/test_drawn_downloads.py tests/inputs/test_read_properties.py \
	tests/attribution/test_properties.py tests/mpt/test_properties.py tests/project/test_docs.py \
	tests/build/test_faults.py tests/build/test_compile.py tests/cli/test_commands.py \
	tests/inputs/test_downloads_real.py tests/mixes/test_properties.py \
	tests/filings/test_market.py tests/filings/test_damage.py tests/models/test_models.py \
	tests/attribution/test_published.py tests/performance/test_properties.py tests/api/test_api.py \
	tests/models/test_fast_forms.py tests/models/test_former_names.py tests/build/test_formats.py \
	tests/factors tests/screening tests/inputs/test_corpus.py \
	tests/holdings/test_properties.py tests/rating/test_properties.py tests/rating/test_invariance.py \
	tests/attribution/test_currency.py tests/report/test_attribution_pages.py tests/report/test_choices.py \
	tests/performance/test_any_period.py tests/models/test_functions.py \
	tests/cli/test_stats.py tests/cli/test_download.py tests/checks/test_flawed_rates.py \
	tests/report/test_consistency.py tests/report/test_monitoring.py tests/report/test_charts.py \
	tests/build/test_own_models_nightly.py tests/build/test_nightly.py tests/build/test_called_for.py \
	tests/inputs/test_saved_recipes.py tests/style/test_drift.py tests/currency/test_properties.py \
	tests/filings/test_real.py tests/checks/test_runs.py tests/cli/test_check.py tests/rating/test_india.py \
	tests/inputs/test_in_place.py tests/mixes/test_giving.py tests/models/test_own_models.py

.PHONY: demo test test-slow test-all lint bench bench-sec reference

demo: $(VENV)/has-base
	$(BIN)/fundsql demo

test: $(VENV)/has-test
	$(PYTEST) $(addprefix --ignore ,$(SLOW)) $(TESTS)

test-slow: $(VENV)/has-dev
	$(PYTEST) $(or $(TESTS),$(SLOW))

test-all: test test-slow

lint: $(VENV)/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python tools/check_complexity.py
	$(BIN)/sqlfluff lint sql

bench: $(VENV)/has-dev $(VENV)/has-bench
	$(BIN)/python benchmarks/run.py $(WORKLOADS)
	$(if $(WORKLOADS),,$(BIN)/python benchmarks/questions.py)

bench-sec: $(VENV)/has-dev $(VENV)/has-bench
	$(BIN)/python benchmarks/filings.py xml
	$(BIN)/python benchmarks/filings.py market

reference: $(VENV)/has-base
	$(BIN)/python tools/make_reference.py

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/has-test $(VENV)/has-dev $(VENV)/has-bench: $(VENV)/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
