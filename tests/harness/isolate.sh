# shellcheck shell=bash
# Sourced first by a test that starts servers. It runs the test again in namespaces of its own,
# where the only network is loopback and where every process ends with the test.

# isolate NAME PROGRAM...: skips the test NAME unless all the programs are there.
isolate() {
    local name=$1 program reason='' namespaces=(--net --uts --pid --fork --mount-proc --kill-child)
    shift
    PATH=$PATH:/usr/sbin:/sbin
    if [[ ${SCHWARZBENCH_ISOLATED-} == "$name" ]]; then
        ip link set lo up
        return
    fi
    for program in unshare ip jq "$@"; do
        command -v "$program" >/dev/null || reason="$program is not installed"
    done
    if [[ -z $reason ]] && ! unshare "${namespaces[@]}" true 2>/dev/null; then
        reason="making namespaces needs root"
    fi
    if [[ -n $reason ]]; then
        printf 'ok 1 - %s # SKIP %s\n1..1\n' "$name" "$reason"
        exit 0
    fi
    SCHWARZBENCH_ISOLATED=$name exec unshare "${namespaces[@]}" bash "$0"
}

on_second_host() {
    nsenter --target "$(cat "$TMP/second.pid")" --net --uts "$@"
}

# join_second_host NAME: at 192.0.2.2, from the range for examples; this one becomes 192.0.2.1.
join_second_host() {
    # shellcheck disable=SC2016
    unshare --net --uts bash -c 'hostname "$1"; echo $$ >"$2"; exec sleep infinity' - "$1" \
        "$TMP/second.pid" >/dev/null 2>&1 &
    eventually test -s "$TMP/second.pid"
    ip link add left type veth peer name right netns "$(cat "$TMP/second.pid")"
    ip address add 192.0.2.1/24 dev left
    ip link set left up
    on_second_host ip address add 192.0.2.2/24 dev right
    on_second_host ip link set right up
    on_second_host ip link set lo up
}
