PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: demo test test-lowest lint generated data maps

demo: $(READY)
	$(BIN)/geohazard lookup 35.80 51.43

test: $(READY)
	$(BIN)/python -m pytest

# The same tests on the oldest versions that pyproject.toml allows.
test-lowest: $(READY)
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .cache/lowest
	$(BIN)/uv pip compile --quiet --resolution lowest-direct --no-deps --extra serve --extra dask pyproject.toml -o .cache/lowest.txt
	$(BIN)/uv pip install --quiet --python .cache/lowest --constraint .cache/lowest.txt --editable ".[dev]"
	.cache/lowest/bin/python -m pytest

lint: $(READY) node_modules/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	node_modules/.bin/eslint geohazard

# The keywords' types and docs/results.md.
generated: $(READY)
	$(BIN)/python -m tools.keywords
	$(BIN)/python -m tools.results_page

data: $(READY)
	$(BIN)/python -m gis_data.scripts.rebuild
	$(BIN)/python -m gis_data.scripts.indexes

maps: $(READY)
	$(BIN)/python -m maps.remake

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@

node_modules/.installed: package-lock.json
	npm ci --silent
	touch $@
