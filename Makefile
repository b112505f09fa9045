PYTHON ?= python3
SPEC ?= examples/chiller.toml
LOWEST ?= .venv/lowest
TESTS ?= -n auto --dist loadfile
BIN := .venv/bin

.PHONY: run test test-lowest lint quick check bench docs site clean

run: .venv/.run
	@$(BIN)/condsize design "$(SPEC)"

test: .venv/.dev
	$(BIN)/python -m pytest $(TESTS)

# The suite with every declared dependency at its lower bound, in an environment of its own.
test-lowest: $(LOWEST)/.built
	$(LOWEST)/bin/python -m pip install --quiet --disable-pip-version-check --no-deps -e .
	$(LOWEST)/bin/python -m pytest $(TESTS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Lint, and the tests that are not marked slow. Their property tables are kept from one run to the next.
quick: lint
	CONDSIZE_TEST_CACHE=.venv/property-tables $(BIN)/python -m pytest $(TESTS) -q -m "not slow"

check: lint site test

bench: .venv/.bench
	OPENBLAS_NUM_THREADS=1 $(BIN)/python benchmarks/run.py

docs: .venv/.dev
	$(BIN)/python scripts/update_docs.py

# The manual as a site, in build/site. Any warning stops the build.
site: .venv/.site
	$(BIN)/python -m sphinx --quiet --fail-on-warning --fresh-env --doctree-dir build/doctrees docs build/site

clean:
	rm -rf build docs/api/generated .venv .mypy_cache .pytest_cache .ruff_cache .hypothesis

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e ".[plot,tables]"
	@touch $@

.venv/.dev .venv/.bench .venv/.site: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e ".[$*]"
	@touch $@

$(LOWEST)/.built: pyproject.toml scripts/lowest.py
	$(PYTHON) -m venv $(LOWEST)
	$(PYTHON) scripts/lowest.py > $(LOWEST)/constraints.txt
	$(LOWEST)/bin/python -m pip install --quiet --disable-pip-version-check --no-compile -c $(LOWEST)/constraints.txt -e ".[dev]"
	@touch $@
