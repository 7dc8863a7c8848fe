#!/usr/bin/env bash
# The O(a) term as a user runs it. A folder of other programs' files ($GAUGE_SAMPLES) may have a
# clover_pion.tsv, with correlators from independent solvers.
# shellcheck source=tests/bench/records.sh
source "$(dirname "$0")/records.sh"

the_term_is_counted() {
    bench 0 2 dhat --csw 1.5
    expect_records '.csw == 1.5 and .valid and .flops == 256 * 1836 and .bytes == 256 * 7 * 192'
    bench 0 1 dhat --csw 0
    expect_records '(has("csw") | not) and .flops == 512 * 1356'
}
check "the term is recorded and counted" the_term_is_counted

the_term_is_replicated() {
    bench 0 2 msap --csw 1.769 --replicate --lattice 8^4 --boundary antiperiodic --ncy 2
    expect_records '.valid and .csw == 1.769'
}
check "Msap with the term on a replicated field" the_term_is_replicated

samples=${GAUGE_SAMPLES:-$ROOT/../shared/gauge}
if [[ ! -f $samples/clover_pion.tsv ]]; then
    skip "pions with the O(a) term" "there is no folder of samples; set GAUGE_SAMPLES"
    exit
fi

# has_pion RANKS FILE KAPPA BOUNDARY CSW VALUES SOLVER [OPTION...]
has_pion() {
    expect_status 0 mpi "$1" "$BIN/schwarzbench-$7" "${@:8}" --gauge "$samples/$2" --kappa "$3" \
        --boundary "$4" --csw "$5" --pion --tol 1e-11 --repeat 1 --json
    expect_records "[.pion, [${6// /,}]] | transpose | all(.[0] / .[1] - 1 | fabs < 1e-7)"
}

ranks=1
while IFS=$'\t' read -r -u 3 -a row; do
    for solver in gcr bicgstab "bicgstab --mixed" dfl; do
        # shellcheck disable=SC2086 # the solver and its option
        check "pion on ${row[0]} by $solver on $ranks" has_pion $ranks "${row[@]}" $solver
    done
    ranks=$((3 - ranks))
done 3< <(tail -n +2 "$samples/clover_pion.tsv")
