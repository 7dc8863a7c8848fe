#!/bin/bash
# What a report says, on records whose answers are known. Nothing here needs gnuplot.
source "$(dirname "$0")/../lib/check.sh"
source "$(dirname "$0")/synthetic.sh"
cd "$TMP" || exit

two=('grid=[1,1,1,2]' ranks=2)
all=('grid=[2,2,4,4]' ranks=64)

table1_has_the_papers_layout() {
    {
        record msap us_per_site=0.02 gflops=70
        record msap us_per_site=0.022 gflops=64
        record dhat us_per_site=0.05 gflops=27
        record dhat us_per_site=0.001 precision=32
        record gcr us_per_site=0.025
        record bicgstab us_per_site=0.075
        record msap "${two[@]}" us_per_site=0.03 gflops=50 spread=0.3
        record dhat 'grid=[1,1,2,2]' ranks=4 us_per_site=9 'mode="oversubscribed"'
    } | records_in layout
    expect_status 0 tables_only report layout
    expect_match layout/table1.txt '^ +1 +16\^4 +0\.0210 \[67\.0\] +0\.0500 \[27\.0\] +0\.0250 +0\.0750$'
    expect_match layout/table1.txt '^ +2 +16\^3x8 +0\.0300 \[50\.0\] \(noisy\) +- +- +-$'
    expect_match layout/table1.txt '^ +4 +16\^2x8\^2 +- +9\.00 \(over\)'
    expect_match layout/table1.txt '^ +64 +8\^2x4\^2 +0\.98 \[1\.53\] +5\.50 \[0\.25\] +1\.21 +7\.3$'
    expect_text layout/table1.txt "The paper's machine, 16^4 (published)"
    refute grep -qF '(pub)' layout/{table1.txt,table1.tex,report.html}
    local file
    for file in table1.txt table1.tex report.html; do # 0.02 us at 70 Gflop/s; 0.64 us at 2.35
        expect_match <(tr '\n' ' ' <layout/$file) 'we count 1400 flops per site.* imply +about +1500'
    done
    expect_text "$OUT" '0.0210 [67.0]'
    expect_text layout/table1.csv '16^4,1,16^4,0.021,0.001,67,measured,false,0.64,'
    expect_text layout/table1.tex '0.0210 [67.0]'
    expect_text "$ERR" 'gnuplot is not installed'
    expect_equal "$(wc -l <layout/records.csv)" 9
}
check "Table 1 has the paper's layout, with its marks, even without gnuplot" table1_has_the_papers_layout

settings_are_not_mixed() {
    local other
    for other in nmr=8 'block=[4,4,4,4]' overlap=false 'build_id="new"' 'machine="m2"' \
        'mode="simulated"' 'mode="oversubscribed"' 'bind="spread"' 'gauge="unit"'; do
        local same=(nmr=4 overlap=true 'build_id="old"' 'machine="m1"' 'bind="packed"' 'gauge="random"')
        { record msap "${same[@]}" us_per_site=1; record msap "${same[@]}" "$other" us_per_site=3; } | records_in mixed
        expect_status 0 tables_only report mixed
        expect_match mixed/points.txt ' 1 +1\.00 '
        expect_match mixed/points.txt ' 1 +3\.00 '
        refute grep -qF 2.00 mixed/table1.txt
    done
}
check "different parameters, modes, builds and machines are never averaged" settings_are_not_mixed

errors_are_over_configurations() {
    {
        record gcr kappa=0.1592 configuration=1 seconds=0.5 iterations=60
        record gcr kappa=0.1592 configuration=1 seconds=1.5 iterations=60
        record gcr kappa=0.1592 configuration=2 seconds=2 iterations=66
        record gcr kappa=0.1592 configuration=3 seconds=6 iterations=234
        record gcr kappa=0.1592 configuration=4 seconds=777 iterations=2000 valid=false converged=false
    } | records_in errors
    expect_status 0 tables_only report errors
    local x y error
    read -r x y error _ < <(curve errors/fig4.dat SAP+GCR)
    expect_near "$x" 84.8005 1e-3 # 2 / (1/0.1592 - 1/0.1598)
    expect_near "$y" 3 1e-6
    expect_near "$error" 1.5275 1e-3 # sqrt(7/3)
    expect_match errors/solvers.txt '0\.1592 +3 +1 +120\(57\) +66 '
    expect_match errors/problems.txt 'records.jsonl:5 .* 4 +did not converge'
    expect_match errors/claims.txt 'median 66 +inconclusive +3 configurations, 1 failed solve'
    expect_text errors/fig4.dat '3 configurations, 1 failed solve left out, kappa_c 0.1598 assumed'
    refute grep -q 777 errors/*.dat
}
check "errors are over configurations, and failed solves are counted, not averaged" errors_are_over_configurations

solvers_at() { # GCR_SECONDS BICGSTAB_SECONDS [FIELD=JSON...]
    record gcr kappa=0.1566 iterations=17 seconds="$1" "${@:3}"
    record bicgstab kappa=0.1566 iterations=200 seconds="$2" "${@:3}"
}

ratios_have_no_verdict() {
    {
        solvers_at 1 1.75
        solvers_at 1 2 "${all[@]}" 'mode="simulated"'
        solvers_at 1 2.7 'lattice=[24,12,12,12]' 'block=[6,6,4,4]'
        record msap "${two[@]}" us_per_site=0.86
        record msap "${all[@]}" us_per_site=0.98 'mode="oversubscribed"'
    } | records_in claims
    expect_status 0 tables_only report claims
    expect_match claims/claims.txt '^GCR iterations, kappa 0.1566 +17 +17.0, median 17 +inconclusive '
    expect_match claims/claims.txt '^BiCGstab iterations, kappa 0.1566 +140 +200, .* inconclusive '
    expect_match claims/claims.txt '^GCR iterations, kappa 0.1592 .* not measured'
    expect_match claims/claims.txt '1 process +1.6-1.9 +1.75 +16\^4'
    expect_match claims/claims.txt '64 processes +3.3-4.1 +2.00 \(sim\) +16\^4'
    refute grep -qE '48x24|^Msap overhead' claims/claims.txt
    expect_text claims/fig6.dat "Fig. 6 of the paper, but on 24x12^3, not 48x24^3"

    { record msap "${two[@]}" us_per_site=0.86; record msap "${all[@]}" us_per_site=0.98; } | records_in claims
    expect_status 0 tables_only report claims
    expect_match claims/claims.txt '^Msap overhead, 64 processes +12% +12% +16\^4'
    refute test -e claims/fig6.gp
}
check "ratios of times stand beside the paper's without a verdict, marked if simulated" ratios_have_no_verdict

other_problems_test_no_claim() {
    local other
    for other in 'gauge="random"' beta=6.2 plaquette=1 tol=1e-12 nkv=8 'mode="published"'; do
        solvers_at 1 1.75 "$other" | records_in unlike
        expect_status 0 tables_only report unlike
        expect_match unlike/claims.txt '^GCR iterations, kappa 0.1566 .* not measured'
        refute grep -q 'faster by' unlike/claims.txt
        refute grep -q 'published 17' "$OUT" unlike/report.html
    done
}
check "other parameters than the paper's test none of its claims" other_problems_test_no_claim

rivals_share_a_grid() {
    local across=('grid=[2,1,1,1]' ranks=2 kappa=0.15)
    {
        solvers_at 1 2 "${two[@]}" kappa=0.15
        solvers_at 1 3 "${across[@]}"
        record gcr "${two[@]}" kappa=0.14 seconds=1
        record bicgstab "${across[@]}" kappa=0.14 seconds=5
    } | records_in rivals
    expect_status 0 tables_only report rivals
    expect_match rivals/solvers.txt '^SAP.GCR +1x1x1x2 +0\.15 .* 2\.00$'
    expect_match rivals/solvers.txt '^SAP.GCR +2x1x1x1 +0\.15 .* 3\.00$'
    expect_match rivals/solvers.txt '^SAP.GCR +1x1x1x2 +0\.14 .* 5\.00$'
}
check "the solvers are compared on the same grid, or else on another" rivals_share_a_grid

efficiency_needs_own_cores() {
    {
        record msap cores_per_node=2 us_per_site=0.4 comm_share=0
        record msap cores_per_node=2 "${two[@]}" us_per_site=0.5 comm_share=0.02
        record msap cores_per_node=2 'grid=[1,1,2,2]' ranks=4 us_per_site=7 'mode="oversubscribed"'
        record msap cores_per_node=2 "${all[@]}" us_per_site=0.8 comm_share=0.3
    } | records_in scaling
    expect_status 0 tables_only report scaling
    expect_equal "$(curve scaling/efficiency.dat Msap | cut -d' ' -f1,2 | xargs)" '1 100 2 80 64 50'
    expect_equal "$(curve scaling/efficiency_node.dat Msap | cut -d' ' -f1,2 | xargs)" '2 100 64 62.5'
    expect_equal "$(curve scaling/communication.dat Msap | cut -d' ' -f1,2 | xargs)" '0 0 0.25 2 1.5 30'
    refute grep -q ' 7\.00' scaling/efficiency.txt
}
check "efficiencies are against one process and a node, never oversubscribed" efficiency_needs_own_cores

tuning_is_ranked() {
    local trial=('series="tune"' "${two[@]}" comm_share=0.1 iterations=9)
    {
        record gcr "${trial[@]}" nmr=2 configuration=1 seconds=1
        record gcr "${trial[@]}" nmr=2 configuration=2 seconds=9 valid=false
        record gcr "${trial[@]}" nmr=4 configuration=1 seconds=3
        record gcr "${trial[@]}" nmr=6 configuration=1 seconds=2
        record dhat comm_share=0
    } | records_in tuning
    expect_status 0 tables_only report tuning
    expect_equal "$(awk '/^SAP/ { print $3 }' tuning/blocks.txt | xargs)" '6 4 2'
    refute test -e tuning/communication.dat
}
check "tuning puts settings that failed last, and is no scaling curve" tuning_is_ranked

random_links_have_no_beta() {
    { record dhat 'gauge="a/1"' beta=5.9; record dhat 'gauge="random"'; } | records_in fields
    expect_status 0 tables_only report fields
    refute grep -q 'Throughout.*beta' fields/points.txt
}
check "no beta is said to hold for random links" random_links_have_no_beta

simulations_are_marked() {
    local link=('mode="simulated"' "${all[@]}" link_latency_us=10)
    {
        record msap "${link[@]}" link_bandwidth_mbs=160 'series="table1"' us_per_site=1.078
        solvers_at 1 4 "${link[@]}" link_bandwidth_mbs=160 'series="fig5"'
        solvers_at 1 4 "${link[@]}" link_bandwidth_mbs=100 'series="network"'
        solvers_at 1 2 "${link[@]}" link_bandwidth_mbs=1000 'series="network"'
    } | records_in simulated
    expect_status 0 tables_only report simulated
    expect_match simulated/table1.txt '^ +64 +8\^2x4\^2 +1\.08 \(sim\)'
    expect_match simulated/table1.txt '^ +64 +8\^2x4\^2 +\+10\.0% \(sim\)'
    expect_equal "$(curve simulated/fig5.dat 'BiCGstab (simulated)')" '64 4 0 0'
    expect_equal "$(curve simulated/link_bandwidth.dat 'BiCGstab / SAP+GCR (simulated)' | xargs)" '100 4 0 0 1000 2 0 0'
}
check "simulated cells are marked, and set against the paper and the link" simulations_are_marked

damage_is_named_and_skipped() {
    {
        printf '\xef\xbb\xbf%s\r\n\r\n' "$(record dhat us_per_site=0.25)"
        echo '{"schema":1,"kernel":"dh'
        record dhat 'us_per_site="fast"'
        printf '[1, 2]\n\0\xff\xfe\n'
        record dhat | sed 's/"schema":1/"schema":2/'
        record msap us_per_site=0.5 | tr -d '\n'
    } | records_in damaged/below
    ln -s .. damaged/below/loop
    expect_status 0 tables_only report damaged
    local line
    for line in 3 4 5 6 7; do
        expect_text "$ERR" "damaged/below/records.jsonl:$line: "
        expect_text damaged/report.html "below/records.jsonl:$line"
    done
    expect_match damaged/table1.txt '0\.500 +0\.250'
    expect_equal "$(wc -l <damaged/records.csv)" 3
}
check "a damaged line is named, and the rest is used" damage_is_named_and_skipped

tables_depend_on_the_records_alone() {
    whole_study '"m"' | records_in here
    mkdir -p 'else where/deep'
    tac here/records.jsonl | split -l 100 --additional-suffix=.jsonl - 'else where/deep/'
    expect_status 0 tables_only report here
    LC_ALL=de_DE.UTF-8 expect_status 0 tables_only report "$TMP/else where/" --out copy
    local file
    for file in here/*.{txt,tex,dat,gp,html} here/table1.csv; do cmp "$file" "copy/${file#here/}"; done
}
check "the same records give the same report, in any place and order" tables_depend_on_the_records_alone

many_records_are_all_used() {
    whole_study '"m"' 1 measured 100 | records_in many
    expect_status 0 tables_only report many
    expect_equal "$(wc -l <many/records.csv)" $(($(wc -l <many/records.jsonl) + 1))
    expect_text many/claims.txt '100 configurations'
}
check "a study on 100 configurations is used whole" many_records_are_all_used

bad_usage_is_explained() {
    mkdir empty
    expect_status 2 tables_only report empty
    expect_text "$ERR" 'no records'
    expect_equal "$(ls empty)" ''
    expect_status 2 tables_only report missing
    expect_status 2 tables_only report
    expect_status 2 tables_only report empty --ot x
    expect_text "$ERR" "'--out'"
    expect_status 0 tables_only report --help
    expect_text "$OUT" 'Usage: schwarzbench report'
}
check "bad usage is explained" bad_usage_is_explained
