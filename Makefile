# Needs only Python (3.10 or later) and Rust: every target does its own set-up, in .venv.

PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
DEMO := examples/bicycle.csv --demand 300 --available 7.5h

# Folders are listed too, so that deleting a source file also causes a rebuild.
RUST_SOURCES := Cargo.toml $(wildcard Cargo.lock .cargo/config.toml) \
	$(shell find rust -name target -prune -o \( -type d -o -name '*.rs' -o -name Cargo.toml \) -print)
EXTENSION := python/albp_rs/_core.abi3.so

# PyO3 is rebuilt whenever the interpreter that it is told of changes, so name one throughout.
export PYO3_PYTHON := $(CURDIR)/$(BIN)/python

.PHONY: demo test lint format check-install clean
.DELETE_ON_ERROR:
.NOTPARALLEL:

demo: $(EXTENSION)
	$(BIN)/albp-rs solve $(DEMO)

test: $(EXTENSION) $(VENV)/.dev
	cargo test -p albp-core
	$(BIN)/python -m pytest

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	cargo fmt --all --check
	cargo clippy --workspace --all-targets -- -D warnings

format: $(VENV)/.dev
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	cargo fmt --all

check-install: $(VENV)/.dev
	$(BIN)/python .ci/check_install.py wheel sdist git

clean:
	rm -rf $(VENV) target dist $(EXTENSION)

$(VENV)/.created:
	$(PYTHON) -m venv $(VENV)
	touch $@

# The install is editable: changes to Python files need no rebuild.
$(EXTENSION): $(VENV)/.created pyproject.toml $(RUST_SOURCES)
	@echo "Building the solver; the first time takes a few minutes."
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	test -f $@ && touch $@

$(VENV)/.dev: $(VENV)/.created pyproject.toml | $(EXTENSION)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	touch $@
