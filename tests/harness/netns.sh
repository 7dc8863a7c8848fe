#!/bin/bash
# A study on two hosts that share only a TCP link: two network namespaces joined by a veth pair.
# shellcheck source=tests/harness/isolate.sh
source "$(dirname "$0")/isolate.sh"
isolate "a study runs on two hosts" nsenter mpirun
# shellcheck source=tests/harness/mock.sh
source "$(dirname "$0")/mock.sh"

# From the range that is reserved for examples, and seen by nobody else.
left=192.0.2.1 right=192.0.2.2

join_two_hosts() {
    hostname left
    join_second_host right

    # In place of ssh.
    cat >"$TMP/remote-shell" <<END
#!/bin/bash
while [[ \$1 == -* ]]; do shift; done
shift
exec nsenter --target $(cat "$TMP/second.pid") --net --uts bash -c "\$*"
END
    chmod +x "$TMP/remote-shell"
}
check "two hosts are joined" join_two_hosts

enter_folder() {
    mkdir -p "$TMP/it's a \"folder\"/$1"
    cd "$TMP/it's a \"folder\"/$1" || return
    PATH=$BIN:$PATH
    export OMPI_MCA_btl=self,tcp OMPI_MCA_plm_rsh_agent=$TMP/remote-shell
    export HYDRA_LAUNCHER=rsh HYDRA_LAUNCHER_EXEC=$TMP/remote-shell
    printf '%s\n' "hosts = $left, $right" 'cores_per_node = 1' 'binding = none' >m.ini
}

study_crosses_the_link() {
    enter_folder tiny
    expect_status 0 schwarzbench run "$ROOT/tests/harness/tiny.ini" --machine m.ini --out out
    expect_states 0 0 9 0
    expect_equal "$(count_records '.kernel != "gauge" and .ranks == 2 and .nodes == 2 and .valid and
        ([.binding[].host] == ["left", "right"])')" 6

    # Each solve takes as many iterations on two hosts as on one, give or take rounding.
    cat out/records/*.jsonl | jq -se 'map(select(.iterations)) | group_by([.kernel, .kappa]) |
        length == 4 and all(length == 2 and (.[0].iterations - .[1].iterations | fabs) <= 1)'

    # The link has carried at least the halos that the records count.
    local halos carried
    halos=$(cat out/records/*.jsonl | jq -s 'map(select(.ranks == 2).message_bytes) | add | floor')
    carried=$(ip -json -statistics link show left | jq '.[0].stats64.tx.bytes')
    ((halos > 500000 && carried > halos)) || fail "the link carried $carried of $halos bytes"
}
check "a study runs on two hosts, over TCP" study_crosses_the_link

curves_count_hosts() {
    enter_folder curves
    local options=(--machine m.ini --set kernels=gcr --set solves=1 --set probe=no)
    expect_status 0 schwarzbench run weak "${options[@]}" --out out/weak --set local_lattice=8^4 --set nodes=all
    expect_status 0 schwarzbench run strong "${options[@]}" --out out/strong --set lattice=16x8^3 --set nodes=2
    expect_equal "$(cat out/{weak,strong}/records/*.jsonl | jq -sc '[(map([.nodes, .ranks_per_node, .valid]) |
        sort), (map(.iterations) | unique | length)]')" '[[[1,1,true],[2,1,true],[2,1,true]],1]'
}
check "weak and strong count the hosts, and take the same iterations on each lattice" curves_count_hosts

# On the right host, a program is stopped for nine tenths of the time.
slowed_host_is_named() {
    enter_folder screen
    cat >"$TMP/throttle" <<'END'
#!/bin/bash
[[ $(hostname) == right ]] || exec "$@"
"$@" &
while kill -STOP $! 2>/dev/null; do
    sleep 0.045
    kill -CONT $!
    sleep 0.005
done
wait $!
END
    chmod +x "$TMP/throttle"
    echo "launcher_options = $TMP/throttle" >>m.ini
    expect_status 0 schwarzbench run screen --machine m.ini --out out --set repetitions=1 \
        --set local_lattice=8^4 --set kernels=dhat --set samples=5 --set sample_time=0.2
    expect_match "$OUT" "$right: slow: Dhat"
    expect_match out/screen.csv "^$left,in line"
    expect_equal "$(cat out/records/*.jsonl | jq -sc 'map([.screened, .binding[].host, .valid]) | unique')" \
        "[[\"$left\",\"left\",true],[\"$right\",\"right\",true]]"
}
check "screen runs each host by itself, and names the slowed one" slowed_host_is_named
