# shellcheck shell=bash
# Made-up records of a cluster with 112 cores to a node. cluster.awk says what they hold.

# cluster STUDY MACHINE_AS_JSON [VARIABLE=VALUE...]
cluster() {
    local assignment variables=()
    for assignment in "study=$1" cores=112 nodes=1 speed=1 mode=measured hosts=2 "${@:3}"; do
        variables+=(-v "$assignment")
    done
    MACHINE=$2 LC_ALL=C awk "${variables[@]}" -f "$ROOT/tests/report/cluster.awk"
}

# column_of FILE.csv NAME: that column's values, of a file with no comma before it in any text.
column_of() {
    awk -F, -v name="$2" 'NR == 1 { while ($++column != name && column <= NF); next } { print $column }' "$1" | xargs
}

# unwrapped FILE: the terminal's lines, each sentence on one.
unwrapped() {
    sed -z 's/\n    \([^ ]\)/ \1/g' "$1" >"$TMP/unwrapped"
    echo "$TMP/unwrapped"
}
