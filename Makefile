PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: demo test sweeps lint docs

demo: .venv/with-package
	$(BIN)/sdvrp solve R-25

test: .venv/with-test
	$(BIN)/pytest @tests/two-workers.txt

sweeps: .venv/with-test
	$(BIN)/pytest @tests/two-workers.txt -m sweep

lint: .venv/with-test .venv/with-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/with-docs
	$(BIN)/mkdocs build

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/with-package: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/with-test .venv/with-lint .venv/with-docs: .venv/with-%: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@
