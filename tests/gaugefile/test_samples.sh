#!/usr/bin/env bash
# Files written by other programs, where a folder of them exists ($GAUGE_SAMPLES). Its samples.tsv
# lists their properties, and its pion.tsv correlators from an independent solver.
source "$(dirname "$0")/../lib/check.sh"

samples=${GAUGE_SAMPLES:-$ROOT/../shared/gauge}
if [[ ! -f $samples/samples.tsv ]]; then
    skip "files of other programs" "there is no folder of samples; set GAUGE_SAMPLES"
    exit
fi
export OMPI_MCA_ess_singleton_isolated=1 # a lone rank starts faster without a daemon

# has_properties FILE FORMAT PRECISION LATTICE PLAQUETTE
has_properties() {
    local info=("$BIN/schwarzbench-gauge" info "$samples/$1" --json) ranks tolerance=1e-9
    [[ $1 != *bare* ]] || info+=(--lattice "$4")
    (($3 == 64)) || tolerance=1e-6
    for ranks in 1 2; do
        if ((ranks == 1)); then expect_status 0 "${info[@]}"; else expect_status 0 mpi 2 "${info[@]}"; fi
        expect_equal "$(jq -r '"\(.format) \(.precision) \(.lattice | join("x"))"' "$OUT")" "$2 $3 $4"
        expect_near "$(jq .plaquette "$OUT")" "$5" $tolerance
    done
}

is_refused() {
    expect_status 2 "$BIN/schwarzbench-gauge" info "$samples/$1"
    expect_match "$ERR" "SU\(3\)|checksum|several fields|old MILC"
}

# has_pion SOLVER FILE KAPPA BOUNDARY VALUES
has_pion() {
    local tolerance=1e-7
    [[ ${precision_of[$2]} == 64 ]] || tolerance=1e-5
    expect_status 0 "$BIN/schwarzbench-$1" --gauge "$samples/$2" --kappa "$3" --boundary "$4" \
        --pion --tol 1e-12 --json
    local error
    error=$(LC_ALL=C awk -v found="$(jq -r '.pion | @csv' "$OUT")" -v expected="$5" 'BEGIN {
        count = split(expected, e, " ")
        worst = split(found, f, ",") != count
        for (t = 1; t <= count; t++) worst += (f[t] / e[t] - 1) ^ 2
        print sqrt(worst)
    }')
    expect_near "$error" 0 $tolerance
}

declare -A precision_of
while IFS=$'\t' read -r -u 3 file _ _ _ format precision lattice plaquette _; do
    precision_of[$file]=$precision
    if [[ $format == refuse ]]; then
        check "$file is refused" is_refused "$file"
    else
        check "$file" has_properties "$file" "$format" "$precision" "$lattice" "$plaquette"
    fi
done 3< <(tail -n +2 "$samples/samples.tsv")

while IFS=$'\t' read -r -u 3 file kappa boundary values; do
    for solver in gcr bicgstab; do
        check "pion on $file by $solver" has_pion $solver "$file" "$kappa" "$boundary" "$values"
    done
done 3< <(tail -n +2 "$samples/pion.tsv")
