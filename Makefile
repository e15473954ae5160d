PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# The folder of measurements that docs/development.md describes. Only `tables` and `figures` need it.
DATA ?=
# Set it to run the tests that need QGIS, GRASS, SAM, EnergyPlus, Jupyter and mypy too.
PEERS ?=

.PHONY: run test lint stub bench grids notebooks tables figures

run: $(VENV)/.run
	$(BIN)/siamsun atlas
	$(BIN)/siamsun ensemble --members 3 --start 2023-07-01 --end 2023-07-31 -o ensemble.nc

test: $(VENV)/.dev
	$(BIN)/pytest -q -n auto --maxprocesses 4 $(if $(DATA),--data=$(DATA)) $(if $(PEERS),,-m "not peer")

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

stub: $(VENV)/.run
	$(BIN)/python scripts/write_stub.py

bench: $(VENV)/.dev
	$(BIN)/python benchmarks/run.py

grids: $(VENV)/.run
	$(BIN)/siamsun atlas --res 0.1 -o grids

notebooks: $(VENV)/.dev
	$(BIN)/python scripts/run_notebooks.py

tables: $(VENV)/.run
	$(BIN)/python scripts/rebuild_tables.py $(or $(DATA),$(error give DATA=FOLDER))

figures: $(VENV)/.run
	$(BIN)/python scripts/accuracy.py $(or $(DATA),$(error give DATA=FOLDER)) docs/images/validation.png
	$(BIN)/python scripts/weather_statistics.py $(DATA) docs/images/weather.png
	$(BIN)/python scripts/measured_scores.py $(DATA)
	$(BIN)/python scripts/real_days_scores.py $(DATA)
	$(BIN)/pip install -q --prefer-binary pvanalytics ruptures
	$(BIN)/python scripts/check_scores.py $(DATA)
	$(BIN)/python scripts/draw_faults.py docs/images/check.png

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "siamsun needs Python 3.11 or later: try make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q --prefer-binary -e .
	touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q --prefer-binary -e '.[dev]'
	touch $@ $(VENV)/.run
