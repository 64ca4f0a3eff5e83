# `make test` is `python3 dev.py test`, and likewise the rest.

PYTHON ?= python3
COMMANDS := demo serve test lint format check-install clean

.PHONY: $(COMMANDS)
.NOTPARALLEL:

$(COMMANDS):
	@$(PYTHON) dev.py $@
