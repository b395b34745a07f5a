PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PEERS ?= .venv-peers
QUICK ?= tests/sparsify tests/operations tests/graph tests/linalg tests/verify/test_check.py

.PHONY: demo test quick lint margins experiments bench quality samples drawings kernels clean
.DELETE_ON_ERROR:

demo: $(VENV)/installed
	@mkdir -p out
	$(BIN)/motifsparse sparsify sample_graphs/communities.txt -o out/small.tsv
	$(BIN)/motifsparse verify-cuts sample_graphs/communities.txt out/small.tsv --epsilon 0.3 --require-proof

test: $(VENV)/installed-dev
	$(BIN)/pytest -q -n 2 --dist loadgroup

quick: $(VENV)/installed-dev
	$(BIN)/pytest -q -n 2 -x $(QUICK)

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

margins: $(VENV)/installed-dev
	$(BIN)/python tests/verify/margins.py

experiments: $(VENV)/installed-plot
	$(MAKE) -f experiments.mk MOTIFSPARSE=$(BIN)/motifsparse

bench: $(VENV)/installed-dev $(PEERS)/installed
	$(BIN)/python benchmarks/peers.py $(PEERS)/bin/python
	$(BIN)/python benchmarks/passes.py $(PEERS)/bin/python
	$(BIN)/python benchmarks/motifs.py
	$(BIN)/python benchmarks/large_motifs.py
	$(BIN)/python benchmarks/proofs.py
	$(BIN)/python benchmarks/instances.py
	$(BIN)/python benchmarks/effort.py
	$(BIN)/python benchmarks/partition.py
	$(BIN)/python benchmarks/cuts.py $(PEERS)/bin/python
	$(BIN)/python benchmarks/typed.py $(PEERS)/bin/python
	$(BIN)/python benchmarks/threads.py
	$(BIN)/python benchmarks/methods.py $(PEERS)/bin/python

quality: $(VENV)/installed
	$(BIN)/python benchmarks/quality.py

samples:
	$(PYTHON) sample_graphs/generate.py

drawings: $(VENV)/installed
	$(BIN)/python docs/drawings.py

kernels: demo
	$(BIN)/python benchmarks/usual_kernels.py > motifsparse_cli/runtime/usual_kernels.json

clean:
	rm -rf out build dist

$(VENV)/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/installed-plot: $(VENV)/installed
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[plot]'
	@touch $@

$(VENV)/installed-dev: $(VENV)/installed-plot
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@

$(PEERS)/installed: benchmarks/peers.txt
	$(PYTHON) -m venv $(PEERS)
	$(PEERS)/bin/python -m pip install --quiet --disable-pip-version-check --requirement $<
	@touch $@
