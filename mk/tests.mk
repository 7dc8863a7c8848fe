# The tests. tests/AREA/test_*.c and mpi_*.c are programs; the area's other sources are linked
# into each of them. tests/run starts the programs and the scripts tests/AREA/test_*.sh.

AREAS ?= $(filter-out lib fuzz,$(patsubst tests/%/,%,$(sort $(dir $(wildcard tests/*/*)))))

test_mains    = $(wildcard tests/$1/test_*.c tests/$1/mpi_*.c)
test_support  = $(call objects,$(filter-out $(call test_mains,$1),$(wildcard tests/$1/*.c)) $(BORROWED.$1))
test_programs = $(patsubst %.c,$(BUILD)/%,$(foreach area,$1,$(call test_mains,$(area))))

BORROWED.deflation := tests/kernels/stage.c

ARCHIVES.common  := $(BUILD)/lib/libcommon.a
ARCHIVES.harness := $(HARNESS_ARCHIVES)
ARCHIVES.report  := $(HARNESS_ARCHIVES)
ARCHIVES.kernels := $(KERNEL_ARCHIVES)

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $$(call test_support,$$(*D)) $(MPI_LEAKS) \
                  $$(or $$(ARCHIVES.$$(*D)),$(BENCH_ARCHIVES))
	$(call link,$(call compiler,tests/$*),$(CMOCKA_LIBS) \
	    $(if $(filter $(SERIAL_PATTERNS),tests/$*),$(HARNESS_LIBS),$(BENCH_LIBS)))

.PHONY: test-programs
test-programs: $(call test_programs,$(AREAS))

# ---- Running them. Builds with other settings lie in $(BUILD)/variants.

RANKS       ?= 1 2 3 4 16
FEWER_RANKS ?= 1 4
AT_ONCE     ?= 2

# $(call vector_paths,FLAGS): the paths that code with these flags could take, the widest first.
vector_paths = $(shell $(MPI_COMPILER) $1 -dM -E -x c /dev/null | LC_ALL=C sort -r | \
                   sed -n 's/.* __AVX512VL__ .*/avx512/p; s/.* __AVX2__ .*/avx2/p; \
                           s/.* __ARM_FEATURE_SVE_BITS \(256\|512\)$$/sve\1/p') generic

OTHER_PATHS  ?= $(filter-out $(firstword $(call vector_paths,$(VECTOR_FLAGS))),\
                    $(call vector_paths,$(ISA_FLAGS.native)))
VECTOR_AREAS := $(filter $(VECTOR_TESTS),$(AREAS))
TESTED_PATHS  = $(if $(VECTOR_AREAS),$(OTHER_PATHS))

.PHONY: test test-sanitize test-slurm test-netns test-install test-builds check-builds fuzz

test:
	@$(REQUIRE) --install kernels programs launch figures test $(PAPI_PURPOSE)
	@$(MAKE) $(PARALLEL) run-tests

.PHONY: built-tests run-tests
built-tests: all test-programs
	@$(foreach isa,$(TESTED_PATHS),\
	    $(MAKE) BUILD=$(BUILD)/variants/$(isa) ISA_FLAGS='$(ISA_FLAGS.$(isa))' \
	        AREAS='$(VECTOR_AREAS)' test-programs &&) :

run-tests: built-tests
	@tests/run BUILD=$(BUILD) AT_ONCE=$(AT_ONCE) RANKS='$(RANKS)' $(AREAS) \
	    RANKS='$(FEWER_RANKS)' SCRIPTS=0 \
	    $(foreach isa,$(TESTED_PATHS),BUILD=$(BUILD)/variants/$(isa) VARIANT=$(isa) $(VECTOR_AREAS))

# Instrumented code draws warnings that the real build does not, so here they are no errors. The
# tests of the build itself have nothing to gain from it.
test-sanitize:
	@$(MAKE) BUILD=$(BUILD)/variants/sanitize SANITIZE=1 WERROR=0 OTHER_PATHS= \
	    RANKS='$(FEWER_RANKS)' AREAS='$(or $(filter-out build,$(AREAS)),build)' test

test-slurm test-netns: test-%: all
	@$(REQUIRE) launch $*
	@tests/run BUILD=$(BUILD) tests/harness/$*.sh

test-install:
	@$(REQUIRE) kernels programs launch figures manuals
	@tests/run TIMEOUT=1800 tests/build/install.sh

test-builds check-builds:
	@$(REQUIRE) kernels programs launch test builds
	@BRIEF=$(filter test-builds,$@) tests/run BUILD=$(BUILD) TIMEOUT=7200 tests/build/toolchains.sh

# ---- Fuzzing

FUZZ_SECONDS ?= 20
FUZZERS      := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_SUPPORT := $(call objects,$(filter-out tests/fuzz/fuzz_%,$(wildcard tests/fuzz/*.c)))

$(FUZZERS): $(BUILD)/%: $(BUILD)/obj/%.o $(FUZZ_SUPPORT) $(BENCH_ARCHIVES)
	$(call link,$(MPI_COMPILER),-fsanitize=fuzzer $(BENCH_LIBS))

fuzz:
	@$(REQUIRE) kernels programs fuzz
	@$(MAKE) $(PARALLEL) BUILD=$(BUILD)/variants/fuzz CC=clang SANITIZE=1 ISA=generic \
	    CFLAGS=-fsanitize=fuzzer-no-link run-fuzzers

.PHONY: run-fuzzers
run-fuzzers: $(FUZZERS)
	@FUZZ_SECONDS=$(FUZZ_SECONDS) tests/run BUILD=$(BUILD) TIMEOUT=0 tests/build/fuzz.sh
