PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
# mypy and import-linter find the package only through a real folder of its name.
LINKS := $(VENV)/links

.PHONY: run test lint bench screenshots environment

run: environment
	$(BIN)/bracketlab $(ARGS)

# Every background job is a new process, which is slow to start without bytecode.
test: environment
	PYTHONDONTWRITEBYTECODE= $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: $(VENV)/installed $(LINKS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	MYPYPATH=$(LINKS) $(BIN)/mypy --strict -p bracketlab
	PYTHONPATH=$(LINKS) $(BIN)/lint-imports

bench: environment
	PYTHONPATH=tests $(BIN)/python -m benchmarks $(ARGS)

screenshots: environment
	PYTHONPATH=tests $(BIN)/python tests/take_screenshots.py

environment: $(VENV)/installed
	@sh .ci/qt-libraries

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@

$(LINKS):
	mkdir -p $@/bracketlab
	touch $@/bracketlab/__init__.py
	for part in core gui resources main.py; do ln -s ../../../$$part $@/bracketlab/$$part; done
