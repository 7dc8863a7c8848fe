# Compilers, libraries and flags. The user's CPPFLAGS, CFLAGS and LDFLAGS come last, and so win,
# except that none of them can give up IEEE arithmetic.

PKG_CONFIG ?= pkg-config

# A compiler that the user names also works behind the MPI wrapper.
ifneq ($(origin CC),default)
ifneq ($(notdir $(firstword $(CC))),$(notdir $(firstword $(MPICC))))
WRAPPED := OMPI_CC='$(CC)' MPICH_CC='$(CC)'
endif
endif
MPI_COMPILER := $(strip $(WRAPPED) $(MPICC))

# $(call quote,TEXT): TEXT as one word of the shell.
quote = '$(subst ','\'',$1)'

# $(call accepted,FLAG): FLAG, if the MPI compiler takes it without a word. Only under -c does
# an MPI wrapper leave out its libraries, which clang would report as unused.
accepted = $(shell $(MPI_COMPILER) -Werror $1 -c -x c /dev/null -o /dev/null >/dev/null 2>&1 && echo $1)

# $(call library,PACKAGE,FALLBACK): the linker flags that pkg-config knows, or else FALLBACK.
library = $(shell $(PKG_CONFIG) --libs $1 2>/dev/null || echo $2)

# $(call links,HEADER,LIBRARIES): "yes" if a program can use them.
links = $(shell echo 'int main(void) { return 0; }' | $(MPI_COMPILER) $(LIBRARY_CFLAGS) $(CPPFLAGS) \
            $(CFLAGS) -include $1 -x c - -o /dev/null $(LDFLAGS) $2 >/dev/null 2>&1 && echo yes)

# ---- Libraries

LIBRARY_CFLAGS := $(shell for package in jansson hwloc zlib papi cmocka; do \
                      $(PKG_CONFIG) --cflags $$package 2>/dev/null; done)
JANSSON_LIBS := $(call library,jansson,-ljansson)
HWLOC_LIBS   := $(call library,hwloc,-lhwloc)
ZLIB_LIBS    := $(call library,zlib,-lz)
CMOCKA_LIBS   = $(call library,cmocka,-lcmocka)

ifneq ($(PAPI),0)
PAPI_CANDIDATE := $(call library,papi,-lpapi)
ifeq ($(call links,sde_lib.h,$(PAPI_CANDIDATE) -lsde),yes)
PAPI_DEFINES := -DHAVE_PAPI -DHAVE_SDE
PAPI_LIBS    := $(PAPI_CANDIDATE) -lsde
else ifeq ($(call links,papi.h,$(PAPI_CANDIDATE)),yes)
PAPI_DEFINES := -DHAVE_PAPI
PAPI_LIBS    := $(PAPI_CANDIDATE)
endif
endif

HARNESS_LIBS := $(JANSSON_LIBS) $(HWLOC_LIBS) $(ZLIB_LIBS) -lm $(LDLIBS)
BENCH_LIBS   := $(JANSSON_LIBS) $(HWLOC_LIBS) $(ZLIB_LIBS) $(PAPI_LIBS) -lm $(LDLIBS)

# ---- The vector path

X86 := $(filter x86_64% amd64% i686%,$(shell $(MPI_COMPILER) -dumpmachine 2>/dev/null))

# The compilers do not ask the CPU for the length of SVE. At 128 bits NEON serves as well.
SVE_BYTES  = $(shell cat /proc/sys/abi/sve_default_vector_length 2>/dev/null)
SVE_LENGTH = $(patsubst %,-msve-vector-bits=%,$(subst 32,256,$(subst 64,512,$(filter 32 64,$(SVE_BYTES)))))

ISA_FLAGS.native  = $(call accepted,$(if $(X86),-march=native,-mcpu=native $(SVE_LENGTH)))
ISA_FLAGS.avx512  = -mavx512f -mavx512dq -mavx512vl -mavx512bw -mfma
ISA_FLAGS.avx2    = -mavx2 -mfma
ISA_FLAGS.sve512  = -march=armv8.2-a+sve -msve-vector-bits=512
ISA_FLAGS.sve256  = -march=armv8.2-a+sve -msve-vector-bits=256
ISA_FLAGS.generic =
ISA_FLAGS        ?= $(ISA_FLAGS.$(ISA))

ifeq ($(filter $(ISA),native avx512 avx2 sve512 sve256 generic),)
$(error ISA=$(ISA) is unknown: choose native, avx512, avx2, sve512, sve256 or generic)
endif

# ---- Flags

# Tables leave out the fields that are zero, which clang would report.
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wno-missing-field-initializers
ifeq ($(WERROR),1)
WARNINGS += -Werror
endif

ifeq ($(SANITIZE),1)
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
endif

# Under "fast math" a test for NaN is folded away, so that a wrong result can pass its check, and
# linking with it sets the whole process to flush small numbers to zero. -fno-fast-math also undoes
# what a compiler or a wrapper does unasked.
FAST_MATH := -ffast-math -ffinite-math-only -funsafe-math-optimizations -fassociative-math \
             -fno-honor-nans -fno-honor-infinities -ffp-model=fast% -ffp-model=aggressive -mdaz-ftz \
             -ffp-contract=%
ieee = $(filter-out $(FAST_MATH),$(patsubst -Ofast,-O3,$1))
USER_FLAGS      := $(call ieee,$(CFLAGS)) -fno-fast-math
USER_LINK_FLAGS := $(call ieee,$(CFLAGS) $(LDFLAGS)) -fno-fast-math

# The kernels' own liberties leave a NaN as it is. They follow -fno-fast-math, which resets them.
VECTOR_MATH := $(or $(lastword $(filter -ffp-contract=%,$(CFLAGS))),-ffp-contract=fast) \
               -fno-math-errno $(call accepted,-fcx-limited-range)

# Beyond a limit of its own, which SVE reaches, clang leaves the kernels' loops rolled up.
UNROLLING := $(call accepted,-mllvm -pragma-unroll-threshold=1000000)

VECTOR_TARGET := $(ISA_FLAGS) $(if $(X86),$(call accepted,-mprefer-vector-width=512))

PREPROCESS := -I. -I$(BUILD)/generated -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 $(PAPI_DEFINES) \
              $(LIBRARY_CFLAGS) $(CPPFLAGS)

# Baseline code runs on any CPU, so a program can still say that its kernels do not.
# The kernels get line numbers only: tracking their unrolled variables slows the compiler.
# With a sanitizer's check on every access, they would take minutes to compile at -O3.
BASELINE_FLAGS := $(strip -std=gnu11 -g $(if $(SANITIZERS),-O1,-O2) $(SANITIZERS) $(USER_FLAGS))
VECTOR_FLAGS   := $(strip -std=gnu11 -g1 $(if $(SANITIZERS),-O1,-O3) $(VECTOR_TARGET) $(UNROLLING) \
                      $(SANITIZERS) $(USER_FLAGS) $(VECTOR_MATH))
LINK_FLAGS     := $(strip $(SANITIZERS) $(USER_LINK_FLAGS))

# V=1 shows whole commands.
ifeq ($(V),1)
show = @:
else
show = @printf '  %-5s %s\n'
Q := @
endif

# ---- For the targets that prepare the machine and then call make again

REQUIRE = $(WRAPPED) CC=$(call quote,$(CC)) MPICC=$(call quote,$(MPICC)) \
          SMPICC=$(call quote,$(SMPICC)) \
          INCLUDE_FLAGS=$(call quote,$(LIBRARY_CFLAGS) $(CPPFLAGS) $(CFLAGS)) scripts/require
PAPI_PURPOSE := $(if $(filter 0,$(PAPI)),,papi)

# All the cores, unless the user has chosen; but no more than a login node will bear.
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,\
               -j$(shell n=$$(nproc 2>/dev/null || echo 2); echo $$((n < 8 ? n : 8))))
