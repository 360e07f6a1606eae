PYTHON ?= python3
VENV := .venv
BIN := $(CURDIR)/$(VENV)/bin
export PATH := $(BIN):$(PATH)
# With it set, every server and kernel that the tests start would compile its libraries again.
unexport PYTHONDONTWRITEBYTECODE

# Installing builds the JavaScript and copies the template and the notebooks.
INSTALLED := pyproject.toml js/package.json js/package-lock.json \
	$(shell find js/src js/scripts template notebooks -name '.*' -prune -o ! -name '*.test.ts' -print)

.PHONY: run test test-slow test-js lint docs warm chromium benchmark

run: $(VENV)/.run
	"$(BIN)/relwidgets" $(ARGS)

# Tests of pages run apart from the rest, so that a long calculation cannot make one time out.
test: $(VENV)/.dev
	$(MAKE) --jobs=3 lint test-js chromium warm
	"$(BIN)/python" -m pytest -n 2 --dist loadfile -m "not pages and not slow" $(ARGS)
	"$(BIN)/python" -m pytest -n 2 --dist loadfile -m "pages and not slow" $(ARGS)

# The files with the fewest tests take the longest, and would otherwise be left until last.
test-slow: $(VENV)/.dev
	$(MAKE) --jobs=2 chromium warm
	"$(BIN)/python" -m pytest -n 2 --dist loadfile --no-loadscope-reorder -m "slow and not pages" $(ARGS)
	"$(BIN)/python" -m pytest -n 2 --dist loadfile -m "slow and pages" $(ARGS)

test-js: $(VENV)/.dev
	cd js && "$(BIN)/npm" test --silent

lint: $(VENV)/.dev
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	"$(BIN)/lint-imports" --no-logo
	cd js && "$(BIN)/npm" run --silent check

docs: $(VENV)/.dev
	"$(BIN)/python" -m docs.builder

# Or each process of the tests would compile the same kernels.
warm: $(VENV)/.dev
	"$(BIN)/relwidgets" warm

chromium: $(VENV)/.dev
	"$(BIN)/python" -m tests.browser.install

benchmark: chromium
	for name in planning sequential evidence reading growth fleet variants coverage robustness \
		costs life programme life_cycle building page opening light visitors; do "$(BIN)/python" -m benchmarks.$$name || exit; done

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=...")'
	$(PYTHON) -m venv $(VENV)

# uv takes half of pip's time, but does not read pip's settings, which a mirror may need.
$(VENV)/.run: $(VENV)/pyvenv.cfg $(INSTALLED)
	@echo "Installing the libraries, and building the pages and the manual. This takes a minute or two."
	"$(BIN)/python" -m pip install --quiet uv
	"$(BIN)/uv" pip install --python "$(BIN)/python" --reinstall-package relwidgets --editable . \
		|| "$(BIN)/python" -m pip install --editable .
	@echo "Installed. The first page shows its progress while the maths is compiled."
	touch $@

# lifelines checks the regression. Its own requirements would hold pandas back for every test.
$(VENV)/.dev: $(VENV)/pyvenv.cfg $(INSTALLED)
	"$(BIN)/python" -m pip install --quiet uv
	"$(BIN)/uv" pip install --quiet --python "$(BIN)/python" --reinstall-package relwidgets \
		--editable ".[dev]" || "$(BIN)/python" -m pip install --quiet --editable ".[dev]"
	"$(BIN)/python" -m pip install --quiet --no-deps lifelines==0.30.3
	touch $@ $(VENV)/.run
