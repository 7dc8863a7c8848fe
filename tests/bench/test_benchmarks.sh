#!/usr/bin/env bash
# The benchmarks as a user runs them.
# shellcheck source=tests/bench/records.sh
source "$(dirname "$0")/records.sh"

# record_is_complete KERNEL EQUIVALENT_DHATS CONDITION [OPTION...]
record_is_complete() {
    bench 0 2 "$1" --lattice 8x4x4x8 "${@:4}"
    expect_records ".schema == 1 and .kernel == \"$1\" and .valid and .lattice == [8,4,4,8] and
        .grid == [1,1,1,2] and .ranks == 2 and .messages > 0 and .bytes > 0 and
        near(.us_per_site; 1e6 * .seconds / 512 / ($2)) and near(.gflops; .flops / .seconds / 1e9) and
        .seconds_min <= .seconds and .seconds <= .seconds_max and .setup_seconds > 0 and
        .comm_share > 0 and .comm_share <= 1 and (.date | fromdate > 0) and
        ([.isa, .version, .build_id, .compiler, .flags, .mpi, .host, .cpu] | all(length > 0)) and $3"
}
check "dhat in 64 bit" record_is_complete dhat 1 \
    '.halo == "shared" and .precision == 64 and .block == null and .deviation < 1e-14 and .samples == 3 and .spread >= 0'
check "dhat in 32 bit, without overlap" record_is_complete dhat 1 \
    '.precision == 32 and .deviation > 1e-9 and .overlap == false and .halo == "messages"' \
    --precision 32 --no-overlap --halo messages
check "msap" record_is_complete msap '4 * 2' \
    '.block == [4,2,2,4] and .nmr == 3 and .ncy == 2 and .deviation > 0' --nmr 3 --ncy 2
check "gcr" record_is_complete gcr '25 * .iterations' \
    '.nkv == 16 and .converged and .residual < 1e-8 and .samples == 2' --repeat 2
check "bicgstab" record_is_complete bicgstab '2 * .iterations' \
    '.residual < 1e-11 and (.history | length) == .iterations and .history[-1] < 1e-11' \
    --history --tol 1e-11

mixed_is_a_kernel_of_its_own() {
    bench 0 2 bicgstab --mixed --m0 -1.5 --tol 1e-13
    expect_records '.kernel == "bicgstab-mixed" and .precision == 32 and .kappa == 0.2 and
        .residual < 1e-13 and .restarts > 1 and near(.us_per_site; 1e6 * .seconds / 512 / .iterations)'
}
check "bicgstab --mixed, with --m0" mixed_is_a_kernel_of_its_own

# With the omega of the least residue, 32 bits get nowhere at this mass in 5000 iterations.
mixed_outlasts_stagnation() {
    bench 0 1 bicgstab --mixed --gauge thermalised --lattice 8^4 --boundary antiperiodic \
        --kappa 0.163 --max-iter 2000
    expect_records '.converged and .valid and .residual < 1e-8'
}
check "bicgstab --mixed converges on an almost massless quark" mixed_outlasts_stagnation

# On the unit field of size 4^4, antiperiodic in time, Parseval's theorem gives
# the sum over all t of C(t): 12 / V times the sum over momenta of 1 / (M^2 + sum of sin^2 p).
free_pion_sum() {
    LC_ALL=C awk -v kappa="$1" 'BEGIN {
        pi = atan2(0, -1)
        for (i = 0; i < 256; i++) {
            mass = 1 / (2 * kappa); sines = 0
            for (mu = 0; mu < 4; mu++) {
                p = pi / 2 * (int(i / 4 ^ mu) % 4 + (mu == 0) / 2)
                mass -= cos(p); sines += sin(p) ^ 2
            }
            sum += 12 / 256 / (mass ^ 2 + sines)
        }
        printf "%.15g", sum
    }'
}

pion_matches_the_free_field() {
    bench 0 2 "$1" --lattice 4^4 --grid 2x1x1x1 --gauge unit --boundary antiperiodic \
        --kappa 0.1,0.12 --pion --tol 1e-12
    expect_records '.plaquette == 1 and .source == "point" and (.pion | length) == 4 and
        near(.pion[1]; .pion[3]) and (.pion_iterations | length) == 12'
    local kappa
    for kappa in 0.1 0.12; do
        expect_near "$(jq "select(.kappa == $kappa) | .pion | add" "$OUT")" "$(free_pion_sum $kappa)" 1e-10
    done
}
check "gcr finds the free pion" pion_matches_the_free_field gcr
check "bicgstab finds the free pion" pion_matches_the_free_field bicgstab

a_file_sets_the_lattice() {
    expect_status 0 "$BIN/schwarzbench-gauge" generate --lattice 4x4x6x4 --beta 5.9 --thermalise 2 \
        --out "$TMP/a b" --json
    local plaquette files=("$TMP/a b"/*.ildg)
    plaquette=$(jq .plaquette "$OUT")
    expect_status 0 mpi 2 "$BIN/schwarzbench-gcr" --gauge "${files[0]}" --repeat 1 --json
    expect_records ".lattice == [4,4,6,4] and .valid and (.plaquette - $plaquette | fabs) < 1e-6"
}
check "a gauge file sets the lattice" a_file_sets_the_lattice

an_unfinished_solve_leaves_its_record() {
    bench 1 2 "$1" --kappa 0.2,0.001 --tol 1e-5 --max-iter 2 --nmr 1 --ncy 1
    expect_records '.valid == (.kappa == 0.001) and .converged == .valid and has("error") != .valid'
    expect_equal "$(wc -l <"$OUT")" 2
    expect_once "raise --max-iter"
}
check "gcr exits 1 if it does not converge" an_unfinished_solve_leaves_its_record gcr
check "bicgstab exits 1 if it does not converge" an_unfinished_solve_leaves_its_record bicgstab

a_diverging_solve_says_so() {
    bench 1 1 bicgstab --lattice 4^4 --kappa 0.9
    expect_records '.diverged and .iterations <= 1000 and .residual > 1'
    expect_once "diverged at kappa 0.9"
}
check "a diverging solve stops early" a_diverging_solve_says_so

# refused MESSAGE RANKS KERNEL [OPTION...]
refused() {
    bench 2 "${@:2}"
    expect_once "$1"
    expect_equal "$(cat "$OUT")" ""
}
check "a decimal comma is refused once" refused "decimal comma" 3 gcr --kappa 0,1566
check "a process count that does not fit" refused "process counts that fit" 3 dhat
check "a block that does not fit" refused "blocks that fit" 2 msap --block 6x4^3
check "two ways to give the mass" refused "keep one" 1 dhat --kappa 0.1 --m0 1
check "a missing file" refused "$TMP/none" 2 bicgstab --gauge "$TMP/none"
check "a lattice beyond any memory" refused "PiB of memory on one node (2 x" 2 gcr --lattice 2048^4

three_ranks_need_no_arguments() {
    expect_status 0 mpi 3 "$BIN/schwarzbench-dhat" --samples 1 --sample-time 0
    expect_text "$OUT" "lattice 24x16^3 on 3 ranks"
    expect_match "$OUT" '^ +0\.12 .* passed$'
}
check "the default lattice suits three ranks" three_ranks_need_no_arguments

help_needs_no_mpi() {
    local program
    for program in dhat msap gcr bicgstab probe; do
        OMPI_MCA_pml=missing expect_status 0 "$BIN/schwarzbench-$program" --bad --help
        expect_text "$OUT" "Usage: schwarzbench-$program"
        OMPI_MCA_pml=missing expect_status 0 "$BIN/schwarzbench-$program" --version
        expect_match "$OUT" "^schwarzbench-$program [0-9]"
    done
}
check "--help and --version start no MPI" help_needs_no_mpi

a_full_disk_is_a_failure() {
    expect_status 1 sh -c '"$@" >/dev/full' - "$BIN/schwarzbench-dhat" --lattice 4^4 --samples 1 --json
    expect_once "cannot write"
}
check "a record that cannot be written is a failure" a_full_disk_is_a_failure
