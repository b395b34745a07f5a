PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint quality samples clean
.DELETE_ON_ERROR:

demo: $(VENV)/installed
	@mkdir -p out
	$(BIN)/motifsparse sparsify sample_graphs/communities.txt -o out/small.tsv
	$(BIN)/motifsparse verify-cuts sample_graphs/communities.txt out/small.tsv --epsilon 0.3 --require-proof

test: $(VENV)/installed-dev
	$(BIN)/pytest -q

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

quality: $(VENV)/installed
	$(BIN)/python benchmarks/quality.py

samples:
	$(PYTHON) sample_graphs/generate.py

clean:
	rm -rf out build dist

$(VENV)/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/installed-dev: $(VENV)/installed
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@
