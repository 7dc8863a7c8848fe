# Machines by their rating: per node on the left, per core on the right. Simulated bars are open.
# A curve's legend names its panel. In the data, x is the bar's place and y its length.
width = 720.0
above = 40 + 17 * subheading_lines
height = above + 28.0 * (x_max + 1) + 78
names = 20 + 8.3 * widest_tic
panel = (width - names - 50) / 2
set tmargin at screen 1 - above / height
set bmargin at screen 78 / height
set yrange [x_max + 0.6 : -0.6]
set ytics scale 0
set xtics nomirror
set grid xtics noytics
unset key

# The second panel has its names moved off the picture.
command = 'set multiplot; '
do for [side = 0 : 1] {
    unit = side ? 'core' : 'node'
    left = names + side * (panel + 26)
    bars = ''
    longest = 0
    do for [i = 1 : curves] {
        if (strstrt(legend[i], unit)) {
            block = sprintf("name . '.dat' index %d ", i - 1)
            stats [*:*] [*:*] name . '.dat' index i - 1 using ($2 + $3) nooutput
            longest = STATS_max > longest ? STATS_max : longest
            bars = bars . block . 'using 2:1:(0):2:($1 - 0.32):($1 + 0.32) with boxxyerror ' . \
                   sprintf('linecolor rgb colour[%d] fillstyle ', i) . \
                   (mode[i] eq 'simulated' ? 'empty, ' : 'solid 0.6, ') . block . \
                   "using ($3 > 0 ? $2 : NaN):1:3 with xerrorbars pointtype 0 linecolor rgb 'black', "
        }
    }
    decade = 10.0 ** floor(log10(longest / 2))
    step = decade * (longest < 4 * decade ? 1 : longest < 10 * decade ? 2 : 5)
    command = command . sprintf("set lmargin at screen %f; set rmargin at screen %f; ", \
                                left / width, (left + panel) / width) . \
              sprintf("set xrange [0 : %g]; set xtics %g; ", 1.06 * longest, step) . \
              sprintf('set xlabel "million sites per second\nand %s"; ', unit) . \
              sprintf("set ytics offset screen %d, 0; ", -2 * side) . \
              'plot ' . bars . '; unset label; '
}
command = command . 'unset multiplot'
