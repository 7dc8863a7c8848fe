#!/usr/bin/env bash
# --replicate and the built-in field, as a user runs them.
# shellcheck source=tests/bench/records.sh
source "$(dirname "$0")/records.sh"

# Ratings of all machines and versions stand on these two numbers.
the_workload_is_fixed() {
    bench 0 "$1" gcr --replicate --lattice "$2" --block 4^4 --kappa 0.1566
    expect_records '.gauge == "thermalised" and .replicated == [8,8,8,8] and .iterations == 15 and
        (.plaquette - 0.578949215540159 | fabs) < 1e-12'
}
check "15 iterations on 8^4" the_workload_is_fixed 1 8^4
check "15 iterations on 24x8^3 and 3 ranks" the_workload_is_fixed 3 24x8^3
check "15 iterations on 8^3x16 and 4 ranks" the_workload_is_fixed 4 8^3x16

a_file_is_repeated_with_its_signs_and_sources() {
    expect_status 0 "$BIN/schwarzbench-gauge" generate --lattice 6x4x2x2 --beta 5.9 --thermalise 2 \
        --out "$TMP/small"
    local pion solve=(bicgstab --gauge "$TMP/small/config-00001.ildg" --boundary antiperiodic --pion
        --tol 1e-12)
    bench 0 1 "${solve[@]}" --lattice 6x4x2x2
    expect_records 'has("replicated") | not'
    pion=$(jq -c '.pion + .pion' "$OUT")
    bench 0 3 "${solve[@]}" --lattice 12x4x2x4 --grid 3x1x1x1 --replicate
    expect_records ".replicated == [6,4,2,2] and ([.pion, $pion] | transpose | all(near(.[0]; .[1])))"
}
check "a file is repeated with its signs and point sources" a_file_is_repeated_with_its_signs_and_sources

refused() {
    bench 2 1 dhat "${@:2}"
    expect_once "$1"
}
check "a lattice that is no multiple" refused "the nearest is 16x8^3" --replicate --lattice 14x8^3
check "random links have no period" refused "fill any lattice" --replicate --gauge random
check "the built-in field has its lattice" refused "add --replicate" --gauge thermalised
