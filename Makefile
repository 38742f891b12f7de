PYTHON ?= python3
PORT ?= 8000
# The commits that wrote each format of a book folder, and the latest two releases.
RELEASES := 187391b 27b7b04 09b0abe bfdd26b 73ca9f2

BIN := $(CURDIR)/.venv/bin
READY := .venv/.installed
export PATH := $(BIN):$(PATH)
# The arrays are small, and tests run in parallel: more threads only get in each other's way.
export OPENBLAS_NUM_THREADS := 1
# Modules are compiled as they are first used, which is quicker than compiling them all.
unexport PYTHONDONTWRITEBYTECODE

# Install $(2) into the environment $(1). uv is many times quicker, but does not read pip's
# settings, so pip does the work wherever those name a source of packages.
install = { ! $(1)/bin/python -m pip config list | grep -E 'index|find-links' >/dev/null && \
	$(1)/bin/python -m pip install --quiet uv && $(1)/bin/uv pip install --quiet --python $(1) $(2); } || \
	$(1)/bin/python -m pip install --quiet --no-compile $(2)

.PHONY: book test lint pytest test-slow test-oldest test-releases test-guide
.PHONY: lab serve pdf refresh record bench coverage

book: $(READY)
	rm -rf _build
	"$(BIN)/jupyter-book" build . --all --warningiserror --keep-going

test: $(READY)
	$(MAKE) --no-print-directory -j 2 lint pytest

lint: $(READY)
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"

pytest: $(READY)
	"$(BIN)/pytest" --nbval --nbval-current-env -n 2 --dist loadscope -m "not slow"

# The tests that need a browser or LibreOffice, and the builds, long simulations and huge files.
test-slow: $(READY)
	"$(BIN)/pytest" -n 2 --dist loadscope -m slow tests

# The library's tests, on the oldest versions that pyproject.toml allows.
test-oldest: .venv-oldest/.installed
	.venv-oldest/bin/pytest -q -n 2 tests lib --ignore tests/book --ignore tests/app \
		--ignore lib/concrete_fatigue/_app --ignore tests/reading/test_extremes.py

# A book folder as each release wrote it must build, unchanged, on today's library.
test-releases: $(RELEASES:%=test-release-%)

test-release-%: $(READY)
	@if git cat-file -e $*^{commit} 2>/dev/null; then \
		rm -rf _build/release-$* && mkdir -p _build/release-$* && \
		git archive $* book data _config.yml _toc.yml | tar -x -C _build/release-$* && \
		"$(BIN)/concrete-fatigue" book _build/release-$*; \
	else \
		echo "SKIPPED: building the book of release $*, which needs the project's git history."; \
		test -z "$$REQUIRE_TOOLS"; \
	fi

# The guide's steps for adding a paper, followed in a copy of the project.
test-guide: $(READY)
	"$(BIN)/python" tests/book/follow_the_guide.py

lab: $(READY)
	"$(BIN)/jupyter" lab book/intro.ipynb --ServerApp.root_dir=. \
		$(if $(filter 0,$(shell id -u)),--allow-root)

serve: $(READY)
	test -f _build/html/index.html || $(MAKE) book
	"$(BIN)/python" -m http.server $(PORT) --bind 127.0.0.1 --directory _build/html

pdf: export BOOK_PDF := 1
pdf: book
	"$(BIN)/python" book/_tools/pdf.py

# Run the notebooks (or NOTEBOOKS=...), and renew their outputs, records and quoted numbers.
refresh: $(READY)
	"$(BIN)/python" book/_tools/refresh.py $(NOTEBOOKS)

# The same for one paper, whose verdicts are also written into its published.csv.
record: $(READY)
	@test -n "$(PAPER)" || { echo "usage: make record PAPER=name"; exit 2; }
	"$(BIN)/python" book/_tools/refresh.py --verdicts book/papers/$(PAPER).ipynb

# The peers stay out of the product's environment. Needs Rscript with the survival package.
bench: .venv-bench/.installed
	env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE .venv-bench/bin/python benchmarks/speed.py

coverage: $(READY)
	"$(BIN)/python" benchmarks/bound_coverage.py book/guide/coverage.csv
	"$(BIN)/python" benchmarks/recommended_coverage.py book/guide
	"$(BIN)/python" benchmarks/remedy_coverage.py book/guide
	"$(BIN)/python" benchmarks/static_coverage.py book/guide
	"$(BIN)/python" benchmarks/long_life.py book/guide
	"$(BIN)/python" benchmarks/coverage_figure.py book/guide

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11+ is needed")'
	test -x .venv/bin/pip || $(PYTHON) -m venv .venv
	$(call install,.venv,-r requirements.txt --editable .)
	touch $@

.venv-bench/.installed: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv-bench
	$(call install,.venv-bench,-c requirements.txt --editable . surpyval)
	touch $@

.venv-oldest/.installed: pyproject.toml
	$(PYTHON) -m venv --clear .venv-oldest
	sed -n '/^dependencies/,/^]/s/^ *"\(.*\)>=\([0-9.]*\).*/\1==\2/p' $< > .venv-oldest/pins.txt
	$(call install,.venv-oldest,-r .venv-oldest/pins.txt --editable ".[test]")
	touch $@
