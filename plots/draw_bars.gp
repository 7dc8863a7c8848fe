# The `command` that draws bars, each below its name. The curves are dealt out to the `panels` in
# equal runs. In the data, x is the bar's place and y its length. Only measured bars are filled.
left = 6.0; gap = 16; below = 30.0
panel = (width - left - right - gap * (panels - 1)) / panels
plot_height = 22.0 * tics + 2
set yrange [tics - 0.62 : -0.7]
unset ytics
set xtics nomirror out offset 0, 0.4
set border 1
unset grid

command = "do for [n = 1 : tics] { set label 100 + n tic[n] at graph 0, first n - 1.44 font small }; \
           set multiplot; "
do for [side = 0 : panels - 1] {
    bars = ''
    longest = 1e-30
    do for [i = 1 + side * curves / panels : (side + 1) * curves / panels] {
        data = sprintf("name . '.dat' index %d ", i - 1)
        stats [*:*] [*:*] name . '.dat' index i - 1 using ($2 + $3) nooutput
        longest = STATS_max > longest ? STATS_max : longest
        bars = bars . data . 'using 2:1:(0):2:($1 - 0.14):($1 + 0.22) with boxxyerror ' . \
               sprintf('linewidth 0.7 linecolor rgb colour[%d] fillstyle ', i) . \
               (mode[i] ne 'measured' ? 'empty, ' : 'solid 0.6, ') . data . \
               'using ($3 > 0 ? $2 : NaN):($1 + 0.04):3 with xerrorbars pointtype -1 ' . \
               'linewidth 0.6 linecolor rgb 0, '
    }
    start = left + side * (panel + gap)
    command = command . sprintf("set lmargin at screen %f; set rmargin at screen %f; ", \
                                start / width, (start + panel) / width) . \
              sprintf("set xrange [0 : %g]; set xtics %g; ", 1.03 * longest, round_step(longest * panels / 8)) . \
              sprintf("set label 1 panel_title(%d) center ", side) . \
              'font small at graph 0.5, graph -22 / plot_height; plot ' . bars . '; unset label; '
}
command = command . 'unset multiplot'
