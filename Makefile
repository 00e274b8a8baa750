PYTHON ?= python3

ifeq ($(CONDA_DEFAULT_ENV),epipapers)
RUN := python -m
needs =
else
RUN := .venv/bin/python -m
needs = .venv/has-$(1)
endif

publish = $(RUN) helpers publish --out outputs/$(1) notebooks

AXE_VERSION := 4.14.1
AXE := .node_cache/node_modules/axe-core/axe.min.js

# pip is told not to compile every file, so Python must be free to cache the few that it imports.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: build test refresh lab site pdf slides handouts lite study bench help
.NOTPARALLEL:

build: $(call needs,base) ## Rebuild every figure and number, and the report, in outputs/ (default)
	@$(RUN) helpers build

test: $(call needs,test) $(AXE) ## Run ruff, mypy, pytest and nbval; changes no tracked file
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) mypy
	OPENBLAS_NUM_THREADS=1 $(RUN) pytest -n auto --maxprocesses 4 --dist loadgroup --nbval --nbval-current-env tests notebooks/*.ipynb

refresh: $(call needs,base) ## Rewrite the .ipynb files from their .py sources
	@$(RUN) tools.refresh

lab: $(call needs,lab) ## Open working copies of the notebooks, kept in outputs/lab/, in JupyterLab
	@$(RUN) tools.working_copies outputs/lab
	$(RUN) jupyterlab outputs/lab

site: $(call needs,book) ## Build the book, with its decks and PDFs, in outputs/site/
	@$(call publish,site) index.md --solutions
	@test ! -d outputs/lite || $(RUN) tools.add_lite outputs/site outputs/lite

pdf: $(call needs,base) ## Print each paper as an article in outputs/pdf/
	@$(call publish,pdf) --only pdf

slides: $(call needs,book) ## Build a lecture deck per notebook in outputs/slides/
	@$(call publish,slides) --only slides --solutions

handouts: $(call needs,base) ## Write notebooks without solutions to outputs/handouts/
	@$(call publish,handouts) --only handouts

lite: $(call needs,lite) ## Build a JupyterLite site in outputs/lite/; PYODIDE=DIR includes Pyodide
	@$(call publish,lite) --only lite $(if $(PYODIDE),--pyodide "$$PYODIDE")
	@$(RUN) tools.add_lite outputs/site outputs/lite

study: $(call needs,base) ## Score the trend; CASES=FILE is JHU's global file, HUB=DIR and FLUSIGHT=DIR are clones
	@$(RUN) tools.study --cases "$(CASES)" --hub "$(HUB)" --flusight "$(FLUSIGHT)"

bench: $(call needs,lab) ## Print the table of docs/benchmarks.md; takes half an hour
	@$(RUN) tools.bench

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / {printf "make %-9s %s\n", $$1, $$2}' Makefile

# Each target installs only what it needs, at the versions of the lock file.
EXTRAS_lab := [lab]
EXTRAS_book := [book]
EXTRAS_lite := [lite]
EXTRAS_test := [lab,dask,book,lite,marking,test]

.venv/has-%: pyproject.toml requirements.lock | .venv/bin/pip
	@echo "Installing the $* packages into .venv, which takes a minute or two the first time"
	@$(RUN) pip install --quiet --disable-pip-version-check --no-compile -c requirements.lock -e '.$(EXTRAS_$*)'
	@touch $@ .venv/has-base $(if $(filter test,$*),.venv/has-lab .venv/has-book .venv/has-lite)

# For the tests of accessibility, which say that they were skipped on a machine without npm.
$(AXE):
	@if command -v npm >/dev/null; then npm install --silent --no-save --ignore-scripts --prefix .node_cache axe-core@$(AXE_VERSION); fi

.venv/bin/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
