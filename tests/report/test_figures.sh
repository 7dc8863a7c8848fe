#!/bin/bash
# The figures, the page and the LaTeX table, through the programs that read them.
source "$(dirname "$0")/../lib/check.sh"
source "$(dirname "$0")/synthetic.sh"
source "$(dirname "$0")/cluster.sh"
cd "$TMP" || exit

# check_with PROGRAM NAME FUNCTION
check_with() {
    if command -v "$1" >/dev/null; then check "${@:2}"; else skip "$2" "$1 is not installed"; fi
}

# shellcheck disable=SC2016 # nothing in these names is meant to be expanded
{
    whole_study '"a\"b <i>&$(x)_%"' | records_in odd
    whole_study '"=`touch ran` '\''@name \\n &#x3c; {^~} é漢"' 2 | records_in odder
}
whole_study '"model"' 40 simulated 1 | grep '"network"' | records_in model
# shellcheck disable=SC2016
{
    cluster scaling '"big"' nodes=8 | grep -E '"(gcr|dfl)"'
    cluster light '"big"' | grep -E '"(bicgstab-mixed|dfl)"'
    cluster rating '"beta"'
    cluster screen '"big"'
    cluster rating '"it'\''s `touch ran` <b>"' mode=simulated
} | records_in nodes

every_figure_is_drawn() {
    expect_status 0 "$BIN/schwarzbench" report odd
    expect_equal "$(<"$ERR")" ''
    expect_status 0 "$BIN/schwarzbench" report model
    expect_equal "$(<"$ERR")" ''
    expect_status 0 "$BIN/schwarzbench" report nodes
    expect_equal "$(<"$ERR")" ''
    expect_status 0 "$BIN/schwarzbench" compare odd odder --out both
    expect_equal "$(<"$ERR")" ''
    grep '"gcr".*"strong"' nodes/records.jsonl | records_in few
    sed 's/"measured"/"simulated"/' few/records.jsonl | records_in forecast
    expect_status 0 "$BIN/schwarzbench" compare forecast few --by node --out by_node
    expect_equal "$(<"$ERR")" ''
    local script drawn
    for script in "$ROOT"/plots/*.gp; do
        drawn=$(grep -lF -- "$(head -n 1 "$script")" {odd,model,both,nodes,by_node}/*.gp | head -n 1)
        grep -qs '</svg>' "${drawn%.gp}.svg" || fail "no SVG by $script"
        grep -qs '%%EOF' "${drawn%.gp}.pdf" || fail "no PDF by $script"
    done
    expect_equal "$(grep -c '<svg' odd/report.html)" "$(find odd -name '*.svg' | wc -l)"
    refute grep -F 'scale(0.00)' odd/*.svg # librsvg would refuse the whole picture
    refute grep -qE '<script|<link|<img|src=' odd/report.html
    expect_equal "$(grep -c '^# curve' both/fig4.dat)" 4
}
check_with gnuplot "every script in plots/ draws, and the page holds every picture" every_figure_is_drawn

script_runs_alone() {
    mkdir alone
    cp odd/fig5.{gp,dat} alone
    (cd alone && gnuplot fig5.gp)
    expect_text alone/fig5.svg 'ideal scaling from 4 processes'
    test -s alone/fig5.pdf
}
check_with gnuplot "a figure's script and data run alone" script_runs_alone

# shellcheck disable=SC2016
names_stay_text() {
    expect_text odd/table1.txt 'a"b <i>&$(x)_%'
    expect_text odd/table1.csv '"a""b <i>&$(x)_%"'
    expect_text odd/records.csv '"a""b <i>&$(x)_%"'
    expect_text odd/report.html 'a&quot;b &lt;i&gt;&amp;$(x)_%'
    expect_text odd/fig4.svg 'a"b &lt;i>&amp;$(x)_%'
    expect_text both/fig4.svg "=\`touch ran\` '@name"
    expect_text nodes/ranking.svg "it's \`touch ran\` &lt;b> (simulated)"
    expect_text both/compare.csv "\"'=\`touch ran\`"
    expect_text nodes/ranking.svg '>beta<'
    record gcr kappa=0.15 seconds=1 "machine=\"''q\\\\\"" | records_in quoted
    expect_status 0 "$BIN/schwarzbench" report quoted
    expect_text quoted/fig4.svg "''q\\, 16<"
    refute grep -qF '<i>' {odd,both}/*.{svg,html}
    expect_equal "$(find . -name ran)" ''
}
check_with gnuplot "a machine's name stays text in every output" names_stay_text

# pens FILE.gp: the colour, the symbol and the shade of each curve.
pens() {
    sed -nE 's/^kind.*colour\S* = (\w*); shape\S* = (\w*); shade\S* = (\w*);.*/\1 \2 \3/p' "$1" | xargs
}

kernels_keep_their_colours() {
    expect_equal "$(pens nodes/light.gp)" '0xe69f00 11 0 0x000000 15 0'
    expect_equal "$(pens odd/fig4.gp)" '0x0072b2 7 0 0xd55e00 5 0'
    expect_equal "$(pens nodes/strong_efficiency.gp)" \
        '0x0072b2 7 0 0x000000 15 0 0x0072b2 7 1 0x000000 15 1'
}
check_with gnuplot "a kernel has the colour and symbol of the table" kernels_keep_their_colours

# words FILE.svg: its text, with an exponent as ^4 and an index as _c.
words() {
    sed -nE '/<text/ { s/<tspan[^>]*font-size="6[^>]*dy="-[^>]*>/^/g; s/<tspan[^>]*font-size="6[^>]*>/_/g
                       s/<[^>]*>//g; p }' "$1" >"$TMP/words"
    echo "$TMP/words"
}

mathematics_is_typeset() {
    expect_text "$(words odd/fig6.svg)" '48×24^3'
    expect_text "$(words odd/fig6.svg)" 'κ_c = 0.1598'
    expect_text "$(words odd/residuals.svg)" '10^−8'
    expect_text "$(words odd/blocks.svg)" '8^2×4^2'
    refute grep -E '<text.*(kappa|Dhat|Msap|[0-9]\^|[0-9]e[-+][0-9]|[{}])' {odd,model,nodes}/*.svg
}
check_with gnuplot "shapes, symbols and powers of ten are mathematics" mathematics_is_typeset

# shellcheck disable=SC2016
titles_are_in_captions() {
    expect_text odd/fig4.svg 'Time to solution against'
    expect_text odd/fig4.caption.tex 'Time to solution against'
    expect_text odd/fig4.caption.tex '\$(x)\_\%, $16^{4}$'
    pdftotext odd/fig4.pdf
    expect_text odd/fig4.txt BiCGstab
    refute grep -E 'against|process' odd/fig4.txt
    pdfinfo odd/fig4.pdf | grep -E 'Page size: +244 x'
    pdftotext model/link_latency.pdf - | grep -F '(simulated)'
    expect_text model/link_latency.caption.tex 'no measurements'
    refute grep -F 'no measurements' odd/fig4.caption.tex
    pdftotext by_node/ratios_nodes.pdf - | grep -E 'baseline .*\(simulated\)'
}
check_with pdftotext "a PDF is one column wide, has no title, and says what was not measured" titles_are_in_captions

# shellcheck disable=SC2016
svg_needs_no_cairo() {
    mkdir old
    printf '#!/bin/sh\nsed s/pdfcairo/nosuchterm/ "$2" | "%s" -d\n' "$(command -v gnuplot)" >old/gnuplot
    chmod +x old/gnuplot
    record gcr kappa=0.15 seconds=1 | records_in plain
    PATH=$TMP/old:$PATH expect_status 0 "$BIN/schwarzbench" report plain
    expect_text "$ERR" 'no pdfcairo terminal'
    expect_equal "$(wc -l <"$ERR")" 1
    expect_text plain/fig4.svg '</svg>'
    expect_text plain/report.html '<svg'
    refute test -e plain/fig4.pdf
}
check_with gnuplot "a gnuplot without pdfcairo is named, and draws the SVGs" svg_needs_no_cairo

markup_is_well_formed() {
    xmllint --noout --nonet {odd,both,nodes}/*.{svg,html}
}
check_with xmllint "pictures and pages are well formed" markup_is_well_formed

latex_compiles() {
    (cd both && pdflatex -halt-on-error table1.tex </dev/null && test -s table1.pdf)
    {
        printf '%s\n' '\documentclass{article}\usepackage{graphicx}\graphicspath{{odd/}{both/}{nodes/}}' \
            '\begin{document}\input{odd/table1}'
        printf '\\input{%s}\\clearpage\n' {odd,both,nodes}/*.caption.tex
        printf '%s\n' '\typeout{goes on}\end{document}'
    } >paper.tex
    expect_status 0 pdflatex -halt-on-error paper.tex </dev/null
    expect_text "$OUT" 'goes on'
}
check_with pdflatex "table1.tex compiles alone, and with the figures inside a document" latex_compiles

long_legend_is_whole() {
    local nmr
    for nmr in {1..30}; do record gcr "nmr=$nmr" kappa=0.15 seconds=1; done | records_in crowded
    expect_status 0 "$BIN/schwarzbench" report crowded
    expect_equal "$(pens crowded/fig4.gp)" "$(printf '0x0072b2 7 %d\n' {0..29} | xargs)"
    expect_text crowded/fig4.svg '30: SAP+GCR'
    # Each entry has a place of its own, within the picture.
    local height
    height=$(sed -n 's/.*viewBox="0 0 244 \([0-9]*\)".*/\1/p' crowded/fig4.svg)
    expect_equal "$(grep -B1 '<text.*SAP+GCR, ' crowded/fig4.svg | grep -o 'translate([0-9.,]*' | sort -u |
        awk -F '[(,]' -v height="$height" '$2 < 180 && $3 < height' | wc -l)" 30
}
check_with gnuplot "a legend of 30 entries stays within the picture" long_legend_is_whole

stale_figures_go() {
    mkdir out
    cp odd/{fig4,fig5,roofline_node}.{svg,pdf,dat,gp,caption.tex} out
    cp out/fig5.gp out/mine.gp
    echo 'plot x' >out/network.gp
    record gcr kappa=0.15 seconds=1 | records_in little
    expect_status 0 tables_only report little --out out
    expect_equal "$(find out -name '*.gp' -printf '%f\n' | sort | xargs)" 'fig4.gp mine.gp network.gp'
    expect_equal "$(find out -name 'fig5*' -o -name 'roofline*')" ''
}
check_with gnuplot "an earlier report's figures are removed, and the user's scripts stay" stale_figures_go

odd_data_still_draw() {
    {
        record gcr kappa=0.12 seconds=1e-4 iterations=1 'history=[1e-9]'
        record gcr kappa=0.12 seconds=1e-4 iterations=1 'grid=[1,1,1,2]' ranks=2 comm_share=0
        record bicgstab kappa=0.17 seconds=5 'mode="oversubscribed"'
        record gauge index=1 plaquette=1 'plaquette_history=[1]'
    } | records_in sparse
    expect_status 0 "$BIN/schwarzbench" report sparse
    expect_equal "$(<"$ERR")" ''
    expect_match sparse/report.html 'for want of a .* below .*: 1 point'
}
check_with gnuplot "single points and a kappa beyond kappa_c still give figures" odd_data_still_draw
