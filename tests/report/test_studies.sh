#!/bin/bash
# What a report says of curves over nodes, of the solvers beyond the paper's, and of the O(a) term.
source "$(dirname "$0")/../lib/check.sh"
source "$(dirname "$0")/synthetic.sh"
source "$(dirname "$0")/cluster.sh"
cd "$TMP" || exit

# places FILE.dat LABEL: the curve's x and y, with four digits.
places() {
    curve "$@" | awk '{ printf "%.4g %.4g\n", $1, $2 }' | xargs
}

curves_count_nodes() {
    cluster scaling '"m"' nodes=64 | records_in nodes
    expect_status 0 tables_only report nodes
    # 1 / (1 + 0.04 (n - 1)); a solve on 4 nodes takes 4096 x 1.12 / 50000 s.
    expect_equal "$(places nodes/weak_efficiency.dat 'BiCGstab, local lattice 8^4')" \
        '1 100 2 96.15 4 89.29 8 78.12 16 62.5 32 44.64 64 28.41'
    expect_match nodes/scaling.txt '^BiCGstab +8\^4 +1 +at 8 +at 32 +4 +1\.02e-04$'
    expect_match nodes/scaling.txt '^192x96\^3 +SAP\+GCR +8 +not up to 64 +not up to 64 +64 '
    expect_match nodes/scaling.txt '^BiCGstab +16\^3x8 +1 +at 32 +at 112$'
    expect_equal "$(places nodes/strong_efficiency.dat 'SAP+GCR, 192x96^3')" '8 100 16 98.68 32 96.15 64 91.46'
    expect_equal "$(places nodes/strong.dat ideal)" '8 1.475 64 0.1843'
    expect_equal "$(places nodes/cores.dat 'BiCGstab, local lattice 16^3x8' | cut -d' ' -f1,2,15,16)" '1 1 112 53.08'
    expect_match nodes/efficiency.txt '^192x96\^3 +SAP\+GCR +6144 +64 +[0-9x^]+ +1024 '
    expect_text "$(unwrapped "$OUT")" '48 of 112 for 32x16^3'
    expect_match nodes/deflation.txt '^96x48\^3 +1536 .* 40% \[5%\] +13% \[0%\] +37% \[40%\]'
    expect_equal "$(places nodes/deflation.dat 'coarse solve, 192x96^3' | cut -d' ' -f7,8)" '6144 63.33'
    refute test -e nodes/fig5.dat
}
check "efficiency, its limits, node-hours and idle cores are by whole nodes" curves_count_nodes

shared_cores_have_no_efficiency() {
    cluster scaling '"m"' nodes=4 | grep '"gcr".*"weak",' | sed '/"nodes":1,/s/measured/oversubscribed/' | records_in shared
    expect_status 0 tables_only report shared
    expect_equal "$(places shared/weak_efficiency.dat 'SAP+GCR, local lattice 8^4')" '2 100 4 98.06'
}
check "an oversubscribed run is no baseline" shared_cores_have_no_efficiency

old_weak_records_report() {
    whole_study '"m"' | grep '"weak"' | records_in old
    expect_status 0 tables_only report old
    expect_equal "$(curve old/weak.dat Msap | wc -l)" 7
    expect_text old/efficiency.txt 'at a fixed local lattice'
    cluster scaling '"new"' >old/new.jsonl
    expect_status 0 tables_only report old
    expect_equal "$(curve old/weak_processes.dat Msap | wc -l)" 7
    expect_text old/weak.dat 'over whole nodes'
}
check "weak scaling by processes still reports, also beside that by nodes" old_weak_records_report

light_is_answered() {
    cluster light '"m"' | records_in light
    expect_status 0 tables_only report light
    expect_match light/light.txt '^0\.1566705 +mixed BiCGstab +1\.11 '
    expect_match light/light.txt '^0\.1596007 +DFL\+SAP\+GCR +4\.55 '
    expect_match light/light.txt '^SAP\+GCR +1\.00 '
    expect_match light/light.txt '^BiCGstab +0\.750 '
    expect_match light/light.txt '^DFL\+SAP\+GCR +0\.100 '
    expect_match light/light.txt '^0\.1566705 +6\.00 +1\.20 +never +never '
    expect_match light/light.txt '^0\.1582198 +6\.00 +1\.29 +9 +27 +mixed' # 6 / (2 - 1.286)
    expect_equal "$(grep -c '^# curve' light/light.dat)" 4
    refute test -e light/fig4.dat
    refute grep -qE 'mixed|DFL|other settings.*[5-9]' light/table1.txt

    sed -i '/"dfl".*0\.1596007.*"configuration":3/s/"valid":true/"valid":false/' light/records.jsonl
    expect_status 0 tables_only report light
    expect_match light/light.txt '^0\.1596007 +mixed BiCGstab .* 1 failed'
}
check "the fastest solver, the exponents and the set-up's payback are right" light_is_answered

three_solvers() { # GCR BICGSTAB MIXED [FIELD=JSON...]
    record gcr kappa=0.1566 iterations=17 seconds="$1" "${@:4}"
    record bicgstab kappa=0.1566 iterations=140 seconds="$2" "${@:4}"
    record bicgstab-mixed kappa=0.1566 iterations=150 seconds="$3" us_per_site=0.777 "${@:4}"
}

precision_is_compared() {
    { three_solvers 1 2 0.8; three_solvers 1 3 2.9 'grid=[2,2,4,4]' ranks=64 'mode="simulated"'; } |
        sed '$s/}/,"assumed_speed":"bicgstab_gflops"}/' | records_in mixed
    expect_status 0 tables_only report mixed
    expect_match mixed/claims.txt '^Single precision.* 2\.50 +16.*1 process'
    expect_match mixed/claims.txt '^Single precision.* 1\.03 \(sim\) +16.*64 processes'
    expect_match mixed/claims.txt '^SAP\+GCR faster than mixed.* 0\.800 '
    expect_match mixed/claims.txt '^SAP\+GCR faster than mixed.* 2\.90 \(sim\) '
    expect_match mixed/claims.txt '1 process +1.6-1.9 +2\.00 '
    expect_text "$(unwrapped "$OUT")" 'no speed for mixed BiCGstab, so its times assume that of bicgstab_gflops'
    expect_text mixed/solvers.txt 'mixed BiCGstab'
    refute grep -qE 'mixed|0\.777' mixed/{table1.txt,table1.csv,fig4.dat}
}
check "section 5.2 is compared whichever solver wins, and Table 1 stays the paper's" precision_is_compared

other_operators_judge_nothing() {
    local other
    for other in csw=1.769 'replicated=[8,8,8,8]'; do
        three_solvers 1 2 0.8 "$other" | records_in other
        expect_status 0 tables_only report other
        expect_equal "$(grep -c 'not measured' other/claims.txt)" 4
        refute grep -q ' by' other/claims.txt
        expect_text other/table1.txt 'No valid record belongs'
    done
    three_solvers 1 2 0.8 csw=1.769 kappa=0.1333333333 | records_in other
    expect_status 0 tables_only report other
    expect_equal "$(places other/fig4.dat SAP+GCR)" '-0.25 1'
    expect_text other/fig4.gp 'bare_mass = 1'
    expect_match other/fig4.dat 'with the O\(a\) term'
    three_solvers 1 2 0.8 csw=1.769 kappa=0.125 kappa_c=0.2 | records_in other
    expect_status 0 tables_only report other
    expect_equal "$(places other/fig4.dat SAP+GCR)" '0.6667 1'
}
check "csw and replicated fields judge no claim; without kappa_c the mass is bare" other_operators_judge_nothing
