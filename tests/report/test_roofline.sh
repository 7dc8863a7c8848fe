#!/bin/bash
# Which runs stand under which roof, from made-up records.
source "$(dirname "$0")/../lib/check.sh"
source "$(dirname "$0")/synthetic.sh"
cd "$TMP" || exit

# on RANKS NODES KERNEL [FIELD=JSON...]: a record of a machine with four cores to a node.
on() {
    record "$3" 'machine="m"' cores_per_node=4 ranks="$1" nodes="$2" "grid=[1,1,1,$1]" "${@:4}"
}

# The probe has run on two nodes, so that a node has half of `all`.
probe() {
    on 8 2 probe 'peak_gflops_32={"core":100,"all":720}' 'peak_gflops_64={"core":50,"all":360}' \
        'bandwidth_gbs={"core":20,"all":60}' "$@"
}

kernels() {
    local ranks
    for ranks in 1 2 4 8; do
        on "$ranks" $(((ranks + 3) / 4)) dhat flops=2e6 bytes=1e6 gflops=$((14 - ranks)) "$@"
        on "$ranks" $(((ranks + 3) / 4)) msap flops=2e7 bytes=1e6 gflops=$((49 - ranks)) "$@"
    done
}

places() {
    curve "$1" "$2" | cut -d' ' -f1,2 | xargs
}

core_and_node_have_their_roofs() {
    { probe && kernels; } | records_in real
    expect_status 0 tables_only report real
    expect_equal "$(places real/roofline.dat 'Dhat, 64 bit')" '2 13'
    expect_equal "$(places real/roofline.dat 'roof, 32 bit: 100 Gflop/s, 20.0 GB/s')" '1 20 5 100 40 100'
    expect_equal "$(places real/roofline_node.dat 'Dhat, 64 bit')" '2 40'
    expect_equal "$(places real/roofline_node.dat Msap)" '20 180'
    expect_equal "$(places real/roofline_node.dat 'roof, 64 bit: 180 Gflop/s, 30.0 GB/s')" '1 30 6 180 40 180'
    expect_text real/roofline_node.caption.tex 'the whole node (4 processes)'
    sed 's/<[^>]*>//g' real/report.html >page.txt
    expect_match page.txt 'memory bandwidth for .* \(67% of it reached\); arithmetic for Msap \(50%\)'
}
check "one core and one node each have their roofs and their runs" core_and_node_have_their_roofs

corner_has_both_limits() {
    { probe && on 4 1 msap flops=1.15e7 bytes=1e6 gflops=34.5; } | records_in corner
    expect_status 0 tables_only report corner
    expect_match corner/report.html 'memory and arithmetic alike for .*\(40% of it reached\)'
}
check "a kernel near the corner of its roof is limited by both" corner_has_both_limits

only_measurements_meet() {
    local mode
    for mode in simulated oversubscribed; do
        { probe && kernels && kernels "mode=\"$mode\"" gflops=777; } | records_in mixed
        expect_status 0 tables_only report mixed
        cmp mixed/roofline.dat real/roofline.dat
        cmp mixed/roofline_node.dat real/roofline_node.dat
        { probe "mode=\"$mode\"" && kernels; } | records_in mixed
        expect_status 0 tables_only report mixed
        expect_equal "$(find mixed -name 'roofline*')" ''
    done
    { probe 'machine="other"' && kernels; } | records_in strangers
    expect_status 0 tables_only report strangers
    refute test -e strangers/roofline.dat
}
check "a roofline holds only measured runs, under their own machine's measured probe" only_measurements_meet

part_of_a_node_is_named() {
    { probe ranks=2 nodes=1 && kernels; } | records_in half
    expect_status 0 tables_only report half
    expect_equal "$(places half/roofline_node.dat 'Dhat, 64 bit')" '2 24'
    expect_text half/roofline_node.caption.tex 'ran on 2 processes of a node'
}
check "a probe that did not fill its node is not called the whole node's" part_of_a_node_is_named
