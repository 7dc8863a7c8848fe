VERSION := 1.1.0

define HELP
make                 build the programs into $(BUILD)/bin
make study           build, then measure Table 1 and Figs. 4-6 here (STUDY=quick OPTIONS=)
make test            build and run the tests (AREAS= picks folders of tests/)
make smpi            build the benchmarks for SimGrid, as make does where that is installed
make install         copy programs and manuals to PREFIX=$(PREFIX), below DESTDIR=
make uninstall       remove them
make dist            pack the sources into a tarball
make results         redraw the tables and figures under results/ from their records
make clean           remove what was built

make test-sanitize   the tests under ASan and UBSan
make test-slurm      a study on a private two-node Slurm (as root)
make test-netns      a run across two network namespaces (as root)
make test-install    install from a tarball and from a clone, and run a study
make test-builds     short runs built with clang and MPICH, and for aarch64 under QEMU
make check-builds    the kernels' tests with each of them, and on each vector path of aarch64
make fuzz            each parser under libFuzzer (FUZZ_SECONDS=$(FUZZ_SECONDS))
make lint            clang-format, shellcheck and clang-tidy (FILES= picks files)
make format          apply clang-format

ISA=native|avx512|avx2|sve512|sve256|generic
CC=  MPICC=  CPPFLAGS=  CFLAGS=  LDFLAGS=  PAPI=0  SMPI=0  BUILD=  V=1
docs/install.md explains these settings.
endef

BUILD  ?= build
ISA    ?= native
MPICC  ?= mpicc
PREFIX ?= /usr/local
STUDY  ?= quick

ifneq ($(filter 3.%,$(MAKE_VERSION)),)
$(error this is GNU make $(MAKE_VERSION), and 4.0 or later is needed)
endif

ifneq ($(words $(BUILD)),1)
$(error BUILD must name a folder without spaces; a relative one, such as build, works anywhere)
endif

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDEXPANSION:
MAKEFLAGS += --no-builtin-rules --no-print-directory

include mk/flags.mk
include mk/programs.mk
include mk/smpi.mk
include mk/tests.mk
include mk/lint.mk
include mk/install.mk

.PHONY: all study results clean help FORCE

all: programs man smpi-if-found
	@touch $(GENERATED)/complete

# A second make does the building, since only it sees the packages that were just installed.
study:
	@$(REQUIRE) --install kernels programs launch figures $(PAPI_PURPOSE)
	@$(MAKE) $(PARALLEL) all
	$(BUILD)/bin/schwarzbench run $(STUDY) $(OPTIONS)

results: $(BUILD)/bin/schwarzbench
	@$(REQUIRE) figures
	@scripts/redraw $< results

clean:
	rm -rf $(addprefix $(BUILD)/,bin obj lib generated man tests variants)

help:
	@:$(info $(HELP))
