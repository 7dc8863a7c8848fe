# The benchmarks once more, for SimGrid's SMPI (docs/simulation.md): the same sources, compiler
# and flags, as shared objects that smpirun loads. They are left out where SimGrid is missing.

SMPICC ?= smpicc

# smpicc only tells where SimGrid lies: its compiler is fixed, and may not be the user's.
ifneq ($(SMPI),0)
SMPI_PATHS := $(filter -I% -L%,$(shell $(SMPICC) -show 2>/dev/null))
endif
SMPI_COMPILER := $(if $(filter mpi%,$(notdir $(firstword $(CC)))),cc,$(CC))
SMPI_FLAGS    := -DHAVE_SMPI $(filter -I%,$(SMPI_PATHS)) -fPIC \
                 $(if $(SMPI_PATHS),$(call accepted,-fno-semantic-interposition))

# Ensembles are generated, and machines probed, by the real programs only.
REAL_ONLY := bench/gauge.c bench/probe.c bench/ensemble/% bench/probe/% kernels/heatbath/% kernels/probe/%

# The harness looks for them in this folder, seen from its own.
SMPI_FOLDER   := lib/schwarzbench
SMPI_NAMES    := $(patsubst bench/%.c,smpi-%.so,$(filter-out $(REAL_ONLY),$(BENCH_MAINS)))
SMPI_PROGRAMS := $(if $(SMPI_PATHS),$(addprefix $(BUILD)/$(SMPI_FOLDER)/,$(SMPI_NAMES)))

.PHONY: smpi smpi-if-found
smpi: $(SMPI_PROGRAMS)
	@$(REQUIRE) smpi

# Those of an earlier build would pass for this one's.
smpi-if-found: $(SMPI_PROGRAMS)
	@$(if $^,:,rm -rf $(BUILD)/$(SMPI_FOLDER))

smpi_objects = $(patsubst $(BUILD)/obj/%,$(BUILD)/obj/smpi/%,$(call objects,$1))

# All ranks share one process, so PAPI cannot tell them apart; nor can smpirun load a sanitizer.
define compile_for_smpi
@mkdir -p $(@D)
$(show) CC '$(strip $< $1) for SMPI'
$(Q)$(SMPI_COMPILER) $(SMPI_FLAGS) $(filter-out $(PAPI_DEFINES) $(SANITIZERS),$(call flags,$<)) \
    $1 -MMD -MP -c $< -o $@
endef

$(GENERATED)/smpi-flags: FORCE
	$(call update,echo $(call quote,$(SMPI_FLAGS) $(SMPI_PATHS)))

smpi_stamps = $(call stamps,$1) $(GENERATED)/smpi-flags

$(BUILD)/obj/smpi/%.o: %.c $$(call smpi_stamps,$$*) | $(GENERATED)/build_info.h
	$(call compile_for_smpi)

$(BUILD)/obj/smpi/%.32.o: %.tpl.c $$(call smpi_stamps,$$*) | $(GENERATED)/build_info.h
	$(call compile_for_smpi,-DPRECISION=32)

$(BUILD)/obj/smpi/%.64.o: %.tpl.c $$(call smpi_stamps,$$*) | $(GENERATED)/build_info.h
	$(call compile_for_smpi,-DPRECISION=64)

SMPI_SOURCES := $(filter-out $(REAL_ONLY),$(BENCH_SOURCES) $(KERNEL_SOURCES) $(COMMON_SOURCES))

$(BUILD)/lib/libsmpibench.a: $(call smpi_objects,$(SMPI_SOURCES))

$(BUILD)/$(SMPI_FOLDER)/smpi-%.so: $(BUILD)/obj/smpi/bench/%.o $(BUILD)/lib/libsmpibench.a
	@mkdir -p $(@D)
	$(show) LINK $@
	$(Q)$(SMPI_COMPILER) -shared -Wl,-z,defs -Wl,-Bsymbolic $(USER_LINK_FLAGS) $^ \
	    $(filter -L%,$(SMPI_PATHS)) -lsimgrid $(filter-out $(PAPI_LIBS),$(BENCH_LIBS)) -o $@

# Named here, so that make does not delete them as intermediate files.
$(call smpi_objects,$(BENCH_MAINS)):
