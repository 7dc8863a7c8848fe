# The axes' titles and the legend, which goes below the plot, where it can cover nothing. A place is
# given in points, from the left edge of the picture and down from the plot.
place(x, y) = sprintf('graph %f, graph %f ', (x - left) / plot_width, -y / plot_height)
set label x_title at graph 0.5, graph (8 - below) / plot_height center
set label y_title at graph (8 - left) / plot_width, graph 0.5 center rotate by 90

# Symbols have another size in each format, so output.gp runs `samples` for each.
samples = ''
spot(n, x, y) = sprintf("set label %d '' at %s front point ", 1000 + n, place(x, y))
do for [k = 1 : entries] {
    i = sample[k]; x = indent[k]; y = below + 6 + pitch * row[k]
    eval sprintf('set label legend[%d] at %s left font small', k, place(x + 23, y))
    if (i < 0) { samples = samples . spot(4 * k, x + 10, y) . ring . '; ' }
    if (i > 0) {
        if (kind[i] ne 'points') {
            eval 'set arrow from ' . place(x, y) . 'to ' . place(x + 20, y) . 'nohead ' . stroke(i) . \
                 sprintf(' linecolor rgb %d', kind[i] eq 'guide' ? grey : colour[i])
        }
        do for [n = 1 : layers(i)] {
            samples = samples . spot(4 * k + n, x + 10, y) . layer(i, n) . '; '
        }
    }
}
below = below + 4 + pitch * legend_rows
command = samples . command
