# Needs only Python 3.11 or later. For example: make serve PORT=9000 PYTHON=python3.13
PYTHON ?= $(shell for name in python3 python3.13 python3.12 python3.11; do \
	$$name -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$name && break; done)
PORT ?= $(or $(GAMUTFUSION_PORT),8000)
DATA_DIR ?= $(or $(GAMUTFUSION_DATA_DIR),data)

BIN := .venv/bin
# The tests of one file stay together, since they may share a server. Each process has a core of its own, so
# a pool of threads inside numpy would only compete. The tests start hundreds of Python processes, which need
# the bytecode kept even where the environment says otherwise.
PYTEST := OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/pytest \
	--numprocesses auto --maxprocesses 4 --dist loadfile
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: serve test test-all lint format reference openapi constraints soak scaling backlog dev

serve: .venv/installed
	@exec $(BIN)/gamutfusion serve --port "$(PORT)" --data-dir "$(DATA_DIR)"

test: dev
	$(PYTEST) -m "not slow"

# Also the slowest tests, which judge print quality at full size, kill processes, drive a browser or build the wheel.
test-all: test
	$(PYTEST) -m slow

lint: dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

format: dev
	$(BIN)/ruff check --fix --exit-zero
	$(BIN)/ruff format

# Writes the OpenAPI document and the generated sections of the manual.
reference openapi: dev
	$(BIN)/python -m api_spec.generate

soak scaling backlog: dev
	$(BIN)/python -m benchmarks.$@

# Pins the newest releases that pyproject.toml allows. Run it with the oldest Python that is supported.
constraints:
	set -e; fresh=$$(mktemp -d); trap 'rm -rf "$$fresh"' EXIT; \
	$(PYTHON) -m venv "$$fresh"; \
	"$$fresh/bin/pip" install --quiet --no-compile --editable '.[dev,heic]'; \
	"$$fresh/bin/pip" freeze --exclude-editable > constraints.txt

dev: .venv/installed-dev

.venv/installed: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing gamutfusion into .venv"
	@$(INSTALL) --editable .
	@touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing gamutfusion and its development tools into .venv"
	@$(INSTALL) --editable '.[dev,heic]'
	@touch .venv/installed $@

$(BIN)/pip:
	$(if $(PYTHON),,$(error Python 3.11 or later is needed. Install it, or name it: make PYTHON=/path/to/python))
	$(PYTHON) -m venv .venv
