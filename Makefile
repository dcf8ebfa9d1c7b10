# Each target sets up what it needs in .venv; Python 3.11 or later and make are enough.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
INSTALL = $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable
# An editable install copies the migrations, so a new one calls for installing again.
SOURCES = pyproject.toml constraints.txt $(wildcard alembic/*.py alembic/versions/*.py)

.PHONY: run test lint routines verify tables benchmark

run: $(VENV)/.run
	$(BIN)/cvgen serve $(ARGS)

# Many tests start a process, and without bytecode each would compile the whole package.
test: $(VENV)/.dev
	PYTHONDONTWRITEBYTECODE= $(BIN)/python -m pytest --numprocesses 2 --dist loadfile $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy

# Writes the routines' signatures and docstrings from the registry.
routines: $(VENV)/.dev
	$(BIN)/python -m tools.write_routines

verify: $(VENV)/.run
	$(BIN)/cvgen verify $(ARGS)

# Adds what the shipped store lacks; delete the file first to rebuild it from nothing.
tables: $(VENV)/.run
	$(BIN)/cvgen generate --db cvgen/data/tables.sqlite $(ARGS)

benchmark: $(VENV)/.dev
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: $(SOURCES) | $(BIN)/python
	$(INSTALL) .
	touch $@

$(VENV)/.dev: $(SOURCES) | $(BIN)/python
	$(INSTALL) ".[dev]"
	touch $@ $(VENV)/.run
