# Each target sets up what it needs in .venv; Python 3.11 or later and make are enough.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
LOWEST = $(VENV)/lowest
INSTALL = $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable
# An editable install copies the migrations, so a new one calls for installing again.
SOURCES = pyproject.toml constraints.txt $(wildcard alembic/*.py alembic/versions/*.py)
# Many tests start a process, and without bytecode each would compile the whole package.
TESTING = PYTHONDONTWRITEBYTECODE= NUMBA_CACHE_DIR="$${NUMBA_CACHE_DIR:-$(CURDIR)/.pytest_cache/kernels}"
PYTEST = $(TESTING) $(BIN)/python -m pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

.PHONY: run test quick coverage lint docs lowest routines verify tables benchmark

run: $(VENV)/.run
	$(BIN)/cvgen serve $(ARGS)

# Compiling first keeps both cores busy, and no kernel is then compiled twice.
test: $(VENV)/.dev
	$(TESTING) CVGEN_ENGINE=auto $(BIN)/cvgen compile
	$(PYTEST) $(ARGS)

# Without the tests that start servers, browsers and clusters, or simulate at length.
quick: $(VENV)/.dev
	$(PYTEST) -m "not slow" $(ARGS)

# The lines of the kernels that no comparison with a plain statistic reaches. Numpy also checks each index.
coverage: $(VENV)/.dev
	$(TESTING) CVGEN_ENGINE=numpy $(BIN)/coverage run -m pytest -m twins $(ARGS)
	$(BIN)/coverage report

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy

docs: $(VENV)/.dev
	$(BIN)/sphinx-build -q -W --keep-going docs site

# The main commands must give the same answers with each dependency at the lowest version allowed.
lowest: $(VENV)/.run
	rm -rf $(LOWEST) && $(PYTHON) -m venv $(LOWEST)
	$(BIN)/python tools/lowest_versions.py > $(LOWEST)/constraints.txt
	$(LOWEST)/bin/python -m pip install --quiet --constraint $(LOWEST)/constraints.txt ".[spreadsheets,plots]"
	$(BIN)/python tools/main_commands.py --write $(LOWEST)/answers.json
	$(LOWEST)/bin/python tools/main_commands.py --compare $(LOWEST)/answers.json

# Writes the routines' signatures and docstrings, and the bibliography, from the registry.
routines: $(VENV)/.dev
	$(BIN)/python -m tools.write_routines
	$(BIN)/python -m tools.write_bibliography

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
