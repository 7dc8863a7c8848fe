#!/usr/bin/env bash
# Builds with other compilers and libraries, without a warning, and runs the result: that for
# aarch64 under QEMU. `make check-builds` starts this, and `make test-builds` with BRIEF=1.
source "$(dirname "$0")/../lib/check.sh"

variants=$BUILD/variants
arm64=$variants/arm64-libraries
unset CC MPICC ISA ISA_FLAGS CFLAGS
cd "$ROOT" || exit

# build NAME MAKE_ARGUMENT...: an argument "@/PATH" names a file of that build.
build() {
    BUILD=$variants/$1 BIN=$variants/$1/bin
    shift
    make -j"${JOBS:-$(nproc)}" BUILD="$BUILD" WERROR=1 "${@/#@/$BUILD}"
}

# benchmark_is_valid KERNEL: it checks its own answer against the reference. The record stays in $OUT.
benchmark_is_valid() {
    local emulator options=(--samples 1 --sample-time 0)
    [[ $1 == dhat || $1 == msap ]] || options=(--repeat 1)
    read -ra emulator <<<"${EMULATOR:-}"
    expect_status 0 mpi 2 "${emulator[@]}" "$BIN/schwarzbench-$1" --lattice 8x4^3 --block 4x2^3 \
        --events none --json "${options[@]}"
    expect_equal "$(jq -r '.valid, .ranks' "$OUT" | xargs)" "true 2"
}

benchmarks_are_valid() {
    local kernel
    for kernel in dhat msap bicgstab gcr; do benchmark_is_valid $kernel; done
}

# The simulated programs are built by the same compiler, against SimGrid's own MPI.
simulation_is_valid() {
    command -v smpirun >/dev/null || return 0
    expect_status 0 "$BIN/schwarzbench" simulate gcr --machine bern-2003 --ranks 4 -- \
        --lattice 8^4 --block 4^4 --json
    expect_match "$OUT" '"mode": ?"simulated", ?"valid": ?true'
}

# ---- This machine's architecture

with_clang_and_mpich() {
    export MPIRUN=mpirun.mpich
    build clang-mpich CC=clang MPICC=mpicc.mpich PAPI=0 CFLAGS=-O1 \
        @/bin/schwarzbench-{dhat,msap,bicgstab,gcr}
    benchmarks_are_valid
    expect_equal "$(jq '(.compiler | test("Clang")) and (.mpi | test("^MPICH")) and
        (has("isa_offered") | not)' "$OUT")" true
}

with_clang() {
    build clang CC=clang CFLAGS=-Ofast all test-programs
    simulation_is_valid
    benchmarks_are_valid
    expect_equal "$(jq '(.compiler | test("Clang")) and (has("isa_offered") | not)' "$OUT")" true
    tests/run RANKS=2 SCRIPTS=0 kernels deflation heatbath bench common harness report
    timeout 300 "$BIN/schwarzbench" report "$(cp -R results/zen5-vm/table1 "$TMP" && echo "$TMP/table1")"
}

with_mpich_without_papi() {
    export MPIRUN=mpirun.mpich
    build mpich MPICC=mpicc.mpich PAPI=0 all test-programs
    simulation_is_valid
    benchmarks_are_valid
    expect_match "$OUT" '"mpi": ?"MPICH'
    ldd "$BIN/schwarzbench-dhat" >"$OUT"
    refute grep libpapi "$OUT"
    tests/run RANKS=2 SCRIPTS=0 kernels deflation heatbath gaugefile
}

# ---- aarch64. This machine's mpirun starts the ranks, each in an emulator of its own.

# emulate ISA: a CPU that offers this path and no wider one.
emulate() {
    local cpu=max,sve=off
    [[ $1 == generic ]] || cpu=max,sve-default-vector-length=$((${1#sve} / 8))
    export MPIRUN=mpirun.mpich QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
    export QEMU_SET_ENV=LD_LIBRARY_PATH=$arm64/lib EMULATOR="qemu-aarch64 -cpu $cpu"
}

# build_for_arm NAME ISA COMPILER MAKE_ARGUMENT...: under one name, only the kernels are built anew.
build_for_arm() {
    local libraries
    tests/build/arm64-libraries "$arm64"
    libraries=$(realpath --relative-to=. "$arm64")
    build "$1" ISA="$2" CC="$3" MPICC="$3" PKG_CONFIG=false PAPI=0 SMPI=0 \
        CPPFLAGS="-I$libraries/include" LDLIBS=-lmpich \
        LDFLAGS="-L$libraries/lib -Wl,-rpath-link,$libraries/lib" "${@:4}"
    emulate "$2"
}

# Nearly all the arithmetic of the two sweeps is in vectors of the path's own kind.
hopping_terms_are_vectorised() {
    local register=z
    [[ $1 != generic ]] || register=v
    aarch64-linux-gnu-objdump -d --no-show-raw-insn "$BUILD"/obj/kernels/{dirac/sweep.*,sap/block_solver}.o |
        awk -v register=$register '$2 ~ /^fn?(ml[as]|mad|msb|madd|msub|mul|add|sub)$/ {
                if (index($3, register) == 1) vector++; else other++ }
            END { print vector, other; exit !(vector > 50 * other && vector > 1000) }'
}

# A run on a CPU with another length of SVE is refused, unless it uses none.
other_length_is_noticed() {
    local other=sve512 status=1 text="lacks instructions.*$1.*ISA=sve512" emulator
    [[ $1 != sve512 ]] || other=sve256 text="lacks instructions.*sve512.*ISA=sve256"
    [[ $1 != generic ]] || status=0 text="warning.*generic path.*offers sve512"
    emulate $other
    read -ra emulator <<<"$EMULATOR"
    expect_status $status "${emulator[@]}" "$BIN/schwarzbench-gcr" --lattice 4^4 --repeat 1 --json
    expect_match "$ERR" "$text"
    ((status > 0)) || expect_equal "$(jq -r .isa_offered "$OUT")" sve512
}

# briefly_on_arm ISA
briefly_on_arm() {
    build_for_arm arm-brief "$1" aarch64-linux-gnu-gcc CFLAGS=-O0 \
        @/bin/schwarzbench-{dhat,msap,bicgstab,gcr}
    benchmarks_are_valid
    expect_equal "$(jq -r '.isa, .isa_offered' "$OUT" | xargs)" "$1 null"
    other_length_is_noticed "$1"
}

# on_arm ISA NAME COMPILER: the tests of the heat bath's statistics would take hours.
on_arm() {
    local tests=(tests/{kernels,deflation,heatbath}/mpi_*.c tests/heatbath/test_numbers.c) programs
    programs=("${tests[@]%.c}")
    build_for_arm "arm-$2" "$1" "$3" @/bin/schwarzbench-{dhat,msap,bicgstab,gcr} "${programs[@]/#/@/}"
    hopping_terms_are_vectorised "$1"
    benchmarks_are_valid
    tests/run RANKS=1 TIMEOUT=0 "${tests[@]}"
    other_length_is_noticed "$1"
}

# try NAME COMMAND...: a case, if its name matches the pattern in CASES.
try() {
    [[ ! $1 =~ ${CASES:-.} ]] || check "$@"
}

if [[ ${BRIEF:-} ]]; then
    try "clang with MPICH and without PAPI" with_clang_and_mpich
    try "aarch64 with SVE of 256 bits" briefly_on_arm sve256
    try "aarch64 with NEON" briefly_on_arm generic
    exit
fi

try "clang, with -Ofast" with_clang
try "gcc with MPICH and without PAPI" with_mpich_without_papi
for isa in generic sve256 sve512; do
    try "aarch64, $isa, gcc" on_arm $isa gcc aarch64-linux-gnu-gcc
    try "aarch64, $isa, clang" on_arm $isa clang "clang --target=aarch64-linux-gnu"
done
