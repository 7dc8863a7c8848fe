# Static checks of all code, or of the given FILES.

FILES ?= $(call find,common kernels solvers bench harness tests scripts benchmarks,%) $(wildcard .ci/*)
C_FILES     = $(filter %.c %.h,$(FILES))
SHELL_FILES = $(shell grep -lsE '^.(!.*[/ ](ba)?sh| shellcheck shell=bash)$$' $(FILES))
MPI_INCLUDES = $(patsubst -I%,-isystem %,$(filter -I%,$(shell $(MPICC) -show)))

.PHONY: format lint lint-format lint-shell lint-tidy lint-includes

format:
	$(Q)clang-format -i $(C_FILES)

lint: lint-format lint-shell lint-includes lint-tidy

lint-format:
	$(Q)$(if $(C_FILES),clang-format --dry-run -Werror $(C_FILES))

lint-shell:
	$(Q)$(if $(SHELL_FILES),shellcheck --external-sources --source-path=SCRIPTDIR $(SHELL_FILES))

lint-includes:
	$(Q)scripts/check-includes $(call find,common kernels solvers bench harness,%.c %.h)

lint-tidy: $(addprefix tidy/,$(filter %.c,$(FILES)))

# The analyser follows paths through a function until it has visited this many states. Its own
# limit, 225000, takes four times as long.
ANALYSER_STATES ?= 50000

tidy = clang-tidy --quiet $* -- $(filter-out -fcx-limited-range,$(call flags,$*)) $(MPI_INCLUDES) \
           -fno-caret-diagnostics -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_STATES)

tidy/%: $(GENERATED)/build_info.h
	$(show) TIDY $*
	$(Q)$(if $(filter %.tpl.c,$*),$(tidy) -DPRECISION=32 && $(tidy) -DPRECISION=64,$(tidy))
