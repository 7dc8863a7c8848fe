# The look of every figure. A report writes NAME.gp as: the figure's words and curves as variables,
# this file, axes.gp, the figure's own script, draw.gp, legend.gp and output.gp.

# The plot, and the room to its left, below it and to its right, in points.
left = 42.0; below = 29.0; right = 9.0
plot_width = width - left - right; plot_height = 140.0
small = ',7.5'
grey = 0x666666

# A kernel keeps its colour and shape. What was measured is filled, and a second curve paler.
# Everything else is open: oversubscribed runs around a cross, and published ones around a plus.
paler(rgb) = 0x666666 + sum [k = 0 : 2] int(0.6 * (rgb / 256**k % 256)) * 256**k
edge(i) = mode[i] eq 'measured' && shade[i] % 2 ? paler(colour[i]) : colour[i]
fill(i) = mode[i] eq 'measured' ? edge(i) : 0xffffff
overlay(i) = mode[i] eq 'oversubscribed' ? 2 : mode[i] eq 'published' ? 1 : 0

# So a symbol has two or three layers. output.gp gives the shapes their `size`, and a factor for the
# `pointed` ones, so that all look equally large.
layers(i) = shape[i] == 0 || kind[i] eq 'guide' || kind[i] eq 'trace' && curves == 1 ? 0 : \
            overlay(i) ? 3 : 2
extent(i, n) = n == 3 ? '0.7' : (overlay(i) ? '1.25 * ' : '') . \
               (shape[i] == 5 ? '0.88' : shape[i] == 7 ? '1' : 'pointed')
layer(i, n) = sprintf('pointtype %d pointsize %s * size linewidth 0.55 dashtype solid ' . \
                      'linecolor rgb %d', n == 1 ? shape[i] : n == 2 ? shape[i] - 1 : overlay(i), \
                      extent(i, n), n == 1 ? fill(i) : edge(i))
ring = 'pointtype 6 pointsize 2.1 * size linewidth 0.5 dashtype solid linecolor rgb grey'

# Dashes tell the curves of one kernel apart. A guide has longer and thinner ones. The SVG driver
# only changes the dashes if the width or the colour changes too.
dashes(n) = n == 0 ? 'solid' : n == 1 ? '(5.5, 4)' : n == 2 ? '(1.8, 3)' : '(10, 3.5, 1.8, 3.5)'
guide = 'linewidth 0.5 dashtype (22, 9)'
stroke(i) = kind[i] eq 'guide' ? guide : \
            sprintf('linewidth 0.8%d dashtype %s', shade[i] % 4, dashes(shade[i] % 4))

set border linewidth 0.6
set grid linetype 1 linecolor rgb '#e4e4e4' linewidth 0.4
set tics scale 0.7, 0.35
set xtics offset 0, 0.25
set ytics offset 0.3, 0
set errorbars 0.6
set pointintervalbox 0.01 # or a white disc hides short error bars, and the neighbours
set minussign
set format '%h'
unset key
x_title = ''; y_title = ''
