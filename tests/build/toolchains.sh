#!/usr/bin/env bash
# Builds with other compilers and libraries, without a warning, and runs what can run here.
# `make check-builds` starts this.
source "$(dirname "$0")/../lib/check.sh"

variants=$BUILD/variants
unset CC MPICC ISA ISA_FLAGS
cd "$ROOT" || exit

# build NAME MAKE_ARGUMENT...
build() {
    BIN=$variants/$1/bin
    make -j"${JOBS:-$(nproc)}" BUILD="$variants/$1" WERROR=1 "${@:2}"
}

# Each run checks its own answer against the reference. The record stays in $OUT.
benchmarks_are_valid() {
    local kernel
    for kernel in dhat msap bicgstab gcr; do
        expect_status 0 mpi 2 "$BIN/schwarzbench-$kernel" --lattice 8^4 --block 4^4 --json
        expect_match "$OUT" '"valid": ?true'
    done
}

# The simulated programs are built by the same compiler, against SimGrid's own MPI.
simulation_is_valid() {
    command -v smpirun >/dev/null || return 0
    expect_status 0 "$BIN/schwarzbench" simulate gcr --machine bern-2003 --ranks 4 -- \
        --lattice 8^4 --block 4^4 --json
    expect_match "$OUT" '"mode": ?"simulated", ?"valid": ?true'
}

with_clang() {
    build clang CC=clang all test-programs
    simulation_is_valid
    benchmarks_are_valid
    expect_match "$OUT" '"compiler": ?"[^"]*Clang'
    tests/run BUILD="$variants/clang" RANKS=2 SCRIPTS=0 kernels heatbath common harness report
}
check "clang" with_clang

with_mpich_without_papi() {
    export MPIRUN=mpirun.mpich
    build mpich MPICC=mpicc.mpich PAPI=0 all test-programs
    simulation_is_valid
    benchmarks_are_valid
    expect_match "$OUT" '"mpi": ?"MPICH'
    ldd "$BIN/schwarzbench-dhat" >"$OUT"
    refute grep libpapi "$OUT"
    tests/run BUILD="$variants/mpich" RANKS=2 SCRIPTS=0 kernels heatbath gaugefile
}
check "gcc with MPICH and without PAPI" with_mpich_without_papi

kernels_for_aarch64() {
    build aarch64 CC=aarch64-linux-gnu-gcc kernels
    aarch64-linux-gnu-objdump -d "$variants/aarch64/lib/libkernels.a" >"$OUT"
    expect_match "$OUT" 'fmla[[:space:]]+v[0-9]+\.4s'
}
check "the kernels compile to NEON code for aarch64" kernels_for_aarch64
