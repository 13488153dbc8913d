PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PYTEST := $(BIN)/python -m pytest -q -n auto --maxprocesses 4 --dist worksteal
DEMO := build/demo
PLATFORMS := manylinux_2_28_x86_64,manylinux2014_x86_64 manylinux_2_28_aarch64,manylinux2014_aarch64 \
	macosx_14_0_arm64 win_amd64

.PHONY: demo quick test verified lint docs bench fixtures wheels clean

demo: $(VENV)/.has-package
	@mkdir -p $(DEMO)
	@$(BIN)/python -c 'import certify, reference; certify.write_graph(reference.complete(60), "$(DEMO)/k60.txt")'
	@echo; echo "== Sparsify the complete graph on 60 vertices"
	$(BIN)/sparsecert sparsify $(DEMO)/k60.txt -o $(DEMO)/h.txt --eps 0.5
	@echo; echo "== Prove it again from the files, and keep the proof"
	$(BIN)/sparsecert check $(DEMO)/k60.txt $(DEMO)/h.txt --eps 0.5 --certificate $(DEMO)/proof.json
	@echo; echo "== Verify that certificate with the independent checker"
	$(BIN)/sparsecert verify $(DEMO)/proof.json $(DEMO)/k60.txt $(DEMO)/h.txt
	@echo; echo "== Refute a false claim, which exits with 1"
	$(BIN)/sparsecert check examples/k10.txt examples/petersen.txt --eps 0.4; test $$? -eq 1

quick: $(VENV)/.has-test
	$(PYTEST) -m "not slow" tests reference certify

test: $(VENV)/.has-test
	$(PYTEST)

# The checker that is proved correct. It needs Coq, which nothing else does.
verified: $(VENV)/.has-test
	$(MAKE) -C proofs_notes/verified
	$(PYTEST) tests/verified_checker.py

lint: $(VENV)/.has-test $(VENV)/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/.has-test $(VENV)/.has-docs
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env docs/api build/docs
	@echo "The API reference is build/docs/index.html"

bench: $(VENV)/.has-test
	$(BIN)/python -m benchmarks $(ARGS)

fixtures: $(VENV)/.has-package
	$(BIN)/python -m fixtures.generator

# Downloads every dependency as a wheel, for each platform and Python. It needs the network.
wheels: $(VENV)/.has-package
	$(BIN)/python -m pip wheel --quiet --no-deps --wheel-dir build/wheel .
	for python in 3.11 3.13; do for platform in $(PLATFORMS); do \
	  $(BIN)/python -m pip download --quiet --only-binary :all: --dest build/wheels build/wheel/*.whl \
	    --python-version $$python $$(echo ,$$platform | sed 's/,/ --platform /g') || exit 1; \
	  echo "resolved: $$platform, Python $$python"; \
	done; done

clean:
	rm -rf $(VENV) build dist .hypothesis .*_cache

$(VENV)/.has-package: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.has-%: $(VENV)/.has-package
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@
