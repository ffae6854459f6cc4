# Each target does its own set-up, in a virtual environment in this folder.

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet

.PHONY: prove test lint test-slow tables benchmarks notebooks

prove: $(VENV)/.core  ## Derive every theorem, and check its certificate
	$(BIN)/python -m proofs

test: lint  ## All that CI runs
	$(BIN)/python -m proofs.regenerate --check
	$(BIN)/python -S -m proofs.verify
	$(BIN)/pytest --numprocesses=auto --maxprocesses=4 --nbmake

lint: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

test-slow: $(VENV)/.test  ## The large samples, and the slow direction of z3
	$(BIN)/pytest --numprocesses=auto --maxprocesses=4 -m slow

tables: $(VENV)/.core
	$(BIN)/python -m proofs.regenerate

benchmarks: $(VENV)/.benchmarks
	$(BIN)/python -m benchmarks

notebooks: $(VENV)/.notebooks
	$(BIN)/jupyter lab notebooks

$(VENV)/.core: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=python3.12")'
	sh scripts/system-packages.sh cddlib
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(INSTALL) 'pip>=25.1'
	if command -v brew >/dev/null; then \
	  export CFLAGS="-I$$(brew --prefix)/include" LDFLAGS="-L$$(brew --prefix)/lib"; fi; \
	$(INSTALL) --editable '.[cdd]'
	touch $@

$(VENV)/.test: $(VENV)/.core
	sh scripts/system-packages.sh peers
	$(INSTALL) --editable '.[all]' --group test
	touch $@

$(VENV)/.benchmarks $(VENV)/.notebooks: $(VENV)/.%: $(VENV)/.core
	$(INSTALL) --editable '.[all]' --group $*
	touch $@
