# shellcheck shell=bash
# Made-up records whose means, errors and ratios are known by construction.

# record KERNEL [FIELD=JSON...]: one line, on 16^4 and one process unless the fields say otherwise.
record() {
    local -A field=([mode]='"measured"' [valid]=true [lattice]='[16,16,16,16]' [grid]='[1,1,1,1]'
        [ranks]=1 [block]=null [us_per_site]=0.1)
    local kernel=$1 pair name line
    shift
    case $kernel in msap | gcr | dfl) field[block]='[8,4,4,4]' ;; esac
    for pair in "$@"; do field[${pair%%=*}]=${pair#*=}; done
    line="{\"schema\":1,\"kernel\":\"$kernel\""
    for name in "${!field[@]}"; do line+=",\"$name\":${field[$name]}"; done
    printf '%s}\n' "$line"
}

# runs KERNEL "TIMES" [FIELD=JSON...]: a record for each time per site.
runs() {
    local time
    for time in $2; do record "$1" us_per_site="$time" "${@:3}"; done
}

# whole_study MACHINE_AS_JSON [SLOWDOWN [MODE [CONFIGURATIONS]]]: every series that a report knows.
whole_study() {
    MACHINE=$1 LC_ALL=C awk -v slow="${2:-1}" -v mode="${3:-measured}" -v configurations="${4:-4}" \
        -f "$ROOT/tests/report/whole_study.awk"
}

# tables_only COMMAND ARGUMENT...: the harness without gnuplot, which is most of a report's time.
tables_only() {
    PATH=/nonexistent "$BIN/schwarzbench" "$@"
}

# records_in NAME: saves the standard input as the records of the folder $TMP/NAME.
records_in() {
    mkdir -p "$TMP/$1"
    cat >"$TMP/$1/records.jsonl"
}

# curve FILE.dat LABEL: the rows "x y error noisy" of the curve with just that label.
curve() {
    LABEL=$2 awk '/^# curve/ { sub(/^# curve [0-9]+: /, ""); wanted = $0 == ENVIRON["LABEL"]; next }
                  wanted && /^[-0-9]/ { print $1, $2, $3, $4 }' "$1"
}
