# shellcheck shell=bash
# For a benchmark that runs on two network namespaces. It has called `isolate`.
TMP=$(mktemp -d)
trap 'rm -r "$TMP"' EXIT

eventually() {
    timeout 10 bash -c 'until "$@"; do sleep 0.05; done' - "$@"
}

# join_hosts MTU: $TMP/remote-shell then stands in for ssh, and runs the second host on core 1.
join_hosts() {
    hostname left
    join_second_host right
    ip link set left mtu "$1"
    on_second_host ip link set right mtu "$1"
    # shellcheck disable=SC2016
    printf '#!/bin/bash\nwhile [[ $1 == -* ]]; do shift; done\nexec nsenter -t %s -n -u taskset -c 1 bash -c "${*:2}"\n' \
        "$(cat "$TMP/second.pid")" >"$TMP/remote-shell"
    chmod +x "$TMP/remote-shell"
}

# shape_link QDISC...: in both directions.
shape_link() {
    tc qdisc replace dev left root "$@"
    on_second_host tc qdisc replace dev right root "$@"
}
