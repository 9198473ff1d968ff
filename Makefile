PYTHON ?= python3
BENCHMARKS ?= pruning
BIN := .venv/bin

.PHONY: demo test lint benchmarks mutants weakened

# The matrices are small or sparse, and threads only get in each other's way.
export OPENBLAS_NUM_THREADS = 1

demo: .venv/installed
	$(BIN)/xprune audit

test: lint
	$(BIN)/pytest -n auto

benchmarks: .venv/installed
	$(BIN)/python -m benchmarks $(BENCHMARKS) --publish $(OPTIONS) --graphs $(GRAPHS)

mutants: .venv/installed-mutants
	$(BIN)/python -m mutants $(OPTIONS)

# Takes each test out of the Lean checker in turn. `make test` takes out one.
weakened: .venv/installed-dev
	lake --version
	WEAKEN_EVERY_TEST=1 $(BIN)/pytest -n auto tests/spec/verified/test_proof.py

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@

.venv/installed-mutants: .venv/installed
	$(BIN)/pip install --quiet --editable ".[mutants]"
	touch $@
