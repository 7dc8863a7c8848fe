# The libraries and the programs. Sources are found by where they lie, so a new file needs no rule.

# $(call find,FOLDERS,PATTERN): the matching files at any depth.
find = $(sort $(foreach entry,$(wildcard $(addsuffix /*,$1)),\
           $(filter $2,$(entry)) $(call find,$(entry),$2)))

# $(call objects,SOURCES): a template NAME.tpl.c gives one object for each precision.
objects = $(addprefix $(BUILD)/obj/,$(patsubst %.c,%.o,$(filter-out %.tpl.c,$1)) \
              $(foreach bits,32 64,$(patsubst %.tpl.c,%.$(bits).o,$(filter %.tpl.c,$1))))

COMMON_SOURCES  := $(call find,common,%.c)
KERNEL_SOURCES  := $(call find,kernels solvers,%.c)
BENCH_MAINS     := $(wildcard bench/*.c)
BENCH_SOURCES   := $(filter-out $(BENCH_MAINS),$(call find,bench,%.c))
HARNESS_SOURCES := $(filter-out harness/main.c,$(call find,harness,%.c))
EMBEDDED        := $(sort $(wildcard harness/studies/*.ini machines/*.ini plots/*.* \
                       results/bern-2003/paper/*.jsonl) $(call find,harness,%.css))

BENCH_PROGRAMS := $(BENCH_MAINS:bench/%.c=$(BUILD)/bin/schwarzbench-%)
PROGRAMS       := $(BUILD)/bin/schwarzbench $(BENCH_PROGRAMS)

GENERATED := $(BUILD)/generated

.PHONY: programs kernels
programs: $(PROGRAMS)
kernels: $(BUILD)/lib/libkernels.a

# ---- Generated files. Each is replaced only when its text changes, and only then causes work.

# $(call update,COMMAND): the recipe that keeps the output of COMMAND in the target.
update = @mkdir -p $(@D) && { $1; } >$@.new && { cmp -s $@.new $@ && rm $@.new || mv $@.new $@; }

# A cross compiler can build the kernels alone, without the libraries that the programs need.
PURPOSE := $(if $(filter kernels,$(MAKECMDGOALS)),kernels,programs)

$(GENERATED)/ready-for-$(PURPOSE): $(GENERATED)/flags
	@$(REQUIRE) kernels $(PURPOSE) && touch $@

# The compiler's macros tell what "native" means on this host.
$(GENERATED)/target: $(GENERATED)/ready-for-$(PURPOSE) FORCE
	$(call update,$(MPI_COMPILER) $(VECTOR_FLAGS) -dM -E -x c /dev/null -o $@.raw && LC_ALL=C sort $@.raw)

$(GENERATED)/flags: FORCE
	$(call update,printf '%s\n' $(call quote,$(CC) $(MPI_COMPILER)) $(call quote,$(PREPROCESS)) \
	    $(call quote,$(WARNINGS) $(BASELINE_FLAGS)) $(call quote,$(LINK_FLAGS) $(BENCH_LIBS)))

$(GENERATED)/vector-flags: $(GENERATED)/target FORCE
	$(call update,echo $(call quote,$(VECTOR_FLAGS)); cat $<)

$(GENERATED)/sources: FORCE
	$(call update,echo $(COMMON_SOURCES) $(KERNEL_SOURCES) $(BENCH_SOURCES) $(HARNESS_SOURCES) $(EMBEDDED))

$(GENERATED)/build_info.h: $(GENERATED)/target FORCE
	$(call update,scripts/build-info $(VERSION) $< \
	    $(call quote,$(strip $(VECTOR_FLAGS) $(CPPFLAGS))) $(call quote,$(PAPI_DEFINES) $(LDFLAGS)) \
	    $(call find,common kernels solvers bench,%.c %.h))

$(GENERATED)/embedded.c: $(EMBEDDED) $(GENERATED)/sources scripts/embed
	$(show) EMBED $@
	$(Q)scripts/embed $(EMBEDDED) >$@

# ---- Objects

SERIAL_PATTERNS := common/% harness/% tests/common/% tests/harness/% tests/report/%
VECTOR_TESTS    := kernels heatbath deflation
VECTOR_PATTERNS := kernels/% solvers/% $(VECTOR_TESTS:%=tests/%/%)

# $(call compiler,SOURCE) and $(call flags,SOURCE)
compiler = $(if $(filter $(SERIAL_PATTERNS),$1),$(CC),$(MPI_COMPILER))
flags    = $(PREPROCESS) $(WARNINGS) \
           $(if $(filter $(VECTOR_PATTERNS),$1),-Wno-psabi $(VECTOR_FLAGS),$(BASELINE_FLAGS))
stamps   = $(GENERATED)/flags $(if $(filter $(VECTOR_PATTERNS),$1),$(GENERATED)/vector-flags)

define compile
@mkdir -p $(@D)
$(show) CC '$(strip $< $1)'
$(Q)$(call compiler,$<) $(call flags,$<) $1 -MMD -MP -c $< -o $@
endef

$(BUILD)/obj/%.o: %.c $$(call stamps,$$*) | $(GENERATED)/build_info.h
	$(call compile)

$(BUILD)/obj/%.32.o: %.tpl.c $$(call stamps,$$*) | $(GENERATED)/build_info.h
	$(call compile,-DPRECISION=32)

$(BUILD)/obj/%.64.o: %.tpl.c $$(call stamps,$$*) | $(GENERATED)/build_info.h
	$(call compile,-DPRECISION=64)

$(BUILD)/obj/embedded.o: $(GENERATED)/embedded.c harness/embedded.h $(GENERATED)/flags
	@mkdir -p $(@D)
	$(Q)$(CC) $(call flags,harness/) -c $< -o $@

-include $(call find,$(BUILD)/obj,%.d)

# ---- Archives, each with those that it stands on

KERNEL_ARCHIVES  := $(BUILD)/lib/libkernels.a $(BUILD)/lib/libcommon.a
BENCH_ARCHIVES   := $(BUILD)/lib/libbench.a $(KERNEL_ARCHIVES)
HARNESS_ARCHIVES := $(BUILD)/lib/libharness.a $(BUILD)/lib/libcommon.a

$(BUILD)/lib/libcommon.a:  $(call objects,$(COMMON_SOURCES))
$(BUILD)/lib/libkernels.a: $(call objects,$(KERNEL_SOURCES))
$(BUILD)/lib/libbench.a:   $(call objects,$(BENCH_SOURCES))
$(BUILD)/lib/libharness.a: $(call objects,$(HARNESS_SOURCES)) $(BUILD)/obj/embedded.o

# `ar q` keeps members of the same name from different folders.
$(BUILD)/lib/%.a: $(GENERATED)/sources
	@mkdir -p $(@D) && rm -f $@
	$(Q)$(AR) qcs $@ $(filter %.o,$^)

# ---- Programs

MPI_LEAKS := $(if $(SANITIZERS),$(BUILD)/obj/tests/lib/mpi_leaks.o)
PROGRAM_SANITIZING := $(if $(filter 0,$(PROGRAM_LEAKS)),$(subst mpi_leaks,no_leak_check,$(MPI_LEAKS)),$(MPI_LEAKS))

# $(call link,COMPILER,LIBRARIES)
define link
@mkdir -p $(@D)
$(show) LINK $@
$(Q)$1 $(LINK_FLAGS) $(filter %.o,$^) $(filter %.a,$^) $2 -o $@
endef

$(BUILD)/bin/schwarzbench: $(BUILD)/obj/harness/main.o $(HARNESS_ARCHIVES)
	$(call link,$(CC),$(HARNESS_LIBS))

$(BUILD)/bin/schwarzbench-%: $(BUILD)/obj/bench/%.o $(PROGRAM_SANITIZING) $(BENCH_ARCHIVES)
	$(call link,$(MPI_COMPILER),$(BENCH_LIBS))

# Named here, so that make does not delete them as intermediate files.
$(call objects,$(BENCH_MAINS) $(wildcard tests/*/*.c)):
