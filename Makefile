PYTHON ?= python3
PORT ?= 8000
NOTEBOOKS ?= $(wildcard book/*.ipynb book/*/*.ipynb)

BIN := $(CURDIR)/.venv/bin
READY := .venv/.installed
export PATH := $(BIN):$(PATH)
# The arrays are small, and tests run in parallel: more threads only get in each other's way.
export OPENBLAS_NUM_THREADS := 1

.PHONY: book test lab serve refresh record bench coverage

book: $(READY)
	rm -rf _build
	"$(BIN)/jupyter-book" build . --all --warningiserror --keep-going

test: $(READY)
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	"$(BIN)/pytest" --nbval --nbval-current-env -n 2 --dist loadscope

lab: $(READY)
	"$(BIN)/jupyter" lab book $(if $(filter 0,$(shell id -u)),--allow-root)

serve: $(READY)
	test -f _build/html/index.html || $(MAKE) book
	"$(BIN)/python" -m http.server $(PORT) --bind 127.0.0.1 --directory _build/html

# Run notebooks and store their outputs.
refresh: $(READY)
	"$(BIN)/jupyter" nbconvert --to notebook --execute --inplace \
		--ExecutePreprocessor.record_timing=False $(NOTEBOOKS)

# Write one paper's verdicts into its published.csv.
record: $(READY)
	@test -n "$(PAPER)" || { echo "usage: make record PAPER=name"; exit 2; }
	CONCRETE_FATIGUE_RECORD=1 $(MAKE) refresh NOTEBOOKS=book/papers/$(PAPER).ipynb

# The peers stay out of the product's environment. Needs Rscript with the survival package.
bench: .venv-bench/.installed
	env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE .venv-bench/bin/python benchmarks/speed.py

coverage: $(READY)
	"$(BIN)/python" benchmarks/bound_coverage.py book/guide/coverage.csv

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11+ is needed")'
	test -x .venv/bin/pip || $(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet -r requirements.txt
	.venv/bin/python -m pip install --quiet --no-deps --editable .
	touch $@

.venv-bench/.installed: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/python -m pip install --quiet -c requirements.txt --editable . surpyval
	touch $@
