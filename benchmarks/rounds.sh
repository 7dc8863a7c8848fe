# shellcheck shell=bash
# What the benchmarks share. Machines drift, so each ratio is taken within a round in which every
# program runs once, and a table gives the median and the range over the rounds.
#
#     BIN     the programs                                       (build/bin)
#     ROUNDS                                                     (5)
#     GAUGE   a thermalised 16^4 file                            (the built-in field, replicated)
#     KAPPA                                                      (0.1592 for a file, else 0.1566)
#     CSW                                                        (0)
set -euo pipefail
export LC_ALL=C OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

BIN=${BIN:-$(dirname "${BASH_SOURCE[0]}")/../build/bin}
ROUNDS=${ROUNDS:-5}

problem=(--replicate --lattice 16^4 --kappa "${KAPPA:-0.1566}")
[[ -z ${GAUGE-} ]] || problem=(--gauge "$GAUGE" --kappa "${KAPPA:-0.1592}")
problem+=(--boundary antiperiodic)
[[ -z ${CSW-} ]] || problem+=(--csw "$CSW")

launch=(taskset -c "$(($(nproc) - 1))")

# measure FIELD FOLDER KERNEL [OPTION...]: one number from a valid record.
measure() {
    local field=$1 program=("$2/schwarzbench-$3")
    case $3 in
    dhat32) program=("$2/schwarzbench-dhat" --precision 32) ;;
    bicgstab-mixed) program=("$2/schwarzbench-bicgstab" --mixed) ;;
    esac
    case $3 in
    dhat* | msap) program+=(--samples 7 --sample-time 0.04) ;;
    *) program+=(--repeat "${SOLVES:-1}") ;;
    esac
    "${launch[@]}" "${program[@]}" "${problem[@]}" "${@:4}" --events none --json 2>/dev/null |
        jq -e "select(.valid) | $field" || { echo "${program[*]} has failed" >&2 && false; }
}

# summarise HEADING...: reads lines of a label, a tab and numbers, and gives each column's median.
# The last column also gets its range.
summarise() {
    jq -Rrs --arg heading "$(IFS=$'\t' && echo "$*")" '
        def median: sort | (.[length / 2 | floor] + .[(length - 1) / 2 | floor]) / 2;
        def short: if . == 0 then 0 else pow(10; 2 - (fabs | log10 | floor)) as $s | (. * $s | round) / $s end;
        $heading, (split("\n")[:-1] | map(split("\t")) | group_by(.[0])[] |
            (map(.[1] | split(" ") | map(tonumber)) | transpose) as $columns |
            [.[0][0], ($columns[] | median | short)] | join("\t") +
                " (\($columns[-1] | min | short) to \($columns[-1] | max | short))")'
}

# row LABEL A B: the two numbers and their ratio B / A.
row() {
    printf '%s\t%s %s %s\n' "$1" "$2" "$3" "$(jq -n "$3 / $2")"
}
