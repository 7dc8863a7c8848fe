#!/usr/bin/env bash
# schwarzbench-dfl as a user runs it.
# shellcheck source=tests/bench/records.sh
source "$(dirname "$0")/../bench/records.sh"

# dfl STATUS RANKS [OPTION...]
dfl() {
    expect_status "$1" mpi "$2" "$BIN/schwarzbench-dfl" --json --repeat 1 "${@:3}"
}

record_is_complete() {
    dfl 0 2 --gauge thermalised --kappa 0.1592,0.15
    expect_records '.kernel == "dfl" and .valid and .residual < 1e-8 and .block == [4,4,4,4] and
        .aggregate == [4,4,4,4] and .vectors > 0 and .setup_iterations > 0 and .coarse_tol > 0 and
        .subspace_seconds > 0 and .subspace_kappa == 0.1592 and .mass_seconds > 0 and
        .coarse_iterations > 0 and .reductions > .coarse_iterations and
        ([.smoother_seconds, .projection_seconds, .coarse_seconds] | min > 0) and
        .smoother_seconds + .projection_seconds + .coarse_seconds < .seconds and
        .smoother_comm_share > 0 and .projection_comm_share == 0 and .coarse_comm_share > 0 and
        near(.us_per_site; 1e6 * .seconds / 2048 / .iterations / (.nmr + 1) / .ncy)'
    expect_equal "$(jq .subspace_seconds "$OUT" | sort -u | wc -l)" 1
}
check "one subspace serves all masses, and the record splits the time" record_is_complete

deflation_pays() {
    local problem=(--gauge thermalised --kappa 0.1592 --block 4^4 --ncy 2) plain
    expect_status 0 mpi 1 "$BIN/schwarzbench-gcr" --json --repeat 1 "${problem[@]}"
    plain=$(jq .iterations "$OUT")
    dfl 0 1 "${problem[@]}"
    expect_records ".iterations < 22 and 2 * .iterations < $plain"
}
check "it needs less than half the iterations of SAP+GCR" deflation_pays

# The modes of the unit field are so few that the vectors become linearly dependent.
pion_agrees_with_bicgstab() {
    local problem=(--lattice 8x4x6x4 --gauge unit --kappa 0.124 --pion --tol 1e-11) expected
    expect_status 0 mpi 1 "$BIN/schwarzbench-bicgstab" --json --repeat 1 "${problem[@]}"
    expected=$(jq -c .pion "$OUT")
    dfl 0 2 "${problem[@]}" --vectors 18 --setup-iterations 6 --aggregate 4x4x6x2 --coarse-tol 0.01
    expect_records ".vectors == 18 and .aggregate == [4,4,6,2] and .coarse_tol == 0.01 and
        ([.pion, $expected] | transpose | all(.[0] / .[1] - 1 | fabs < 1e-7))"
}
check "the pion on unit links agrees with BiCGstab's" pion_agrees_with_bicgstab

misfits_are_refused() {
    dfl 2 2 --lattice 12x8^3 --grid 1x2x1x1 --aggregate 4^4
    expect_once "in direction t the global number of aggregates must be even, or 1; 6x4^3 fits"
}
check "an aggregate that does not fit is refused" misfits_are_refused
