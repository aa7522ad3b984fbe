PYTHON ?= python3
DATA ?= data
PORT ?= 8080
BIN := .venv/bin

.PHONY: run test lint format bench

run: .venv/.product
	@test -e $(DATA)/ledger.db || $(BIN)/python scripts/welcome.py $(DATA) $(PORT)
	@exec $(BIN)/counterfoil serve --data $(DATA) --port $(PORT)

test: lint .venv-ministack/.installed
	$(BIN)/pytest -n auto --ignore tests/stack

lint: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/cfn-lint template.yaml

bench: .venv/.tools
	$(BIN)/python -m benchmarks.speed

format: .venv/.tools
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml $(wildcard layers/*/requirements.txt) | $(BIN)/python
	$(BIN)/python -m pip install -q $(addprefix -r ,$(wildcard layers/*/requirements.txt)) -e .
	@touch $@

.venv/.tools: .venv/.product requirements-dev.txt
	$(BIN)/python -m pip install -q -r requirements-dev.txt
	@touch $@

include aws.mk
include clients.mk
