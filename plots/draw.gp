# The `command` that draws the curves: all lines first, so that none covers a symbol. gnuplot cannot
# choose a style inside `plot for`, so the command is put together as a string.
block(i, step) = sprintf("name . '.dat' index %d every %d ", i - 1, step)
lines = ''; symbols = ''; tags = ''
do for [i = 1 : curves] {
    pen = sprintf(' linecolor rgb colour[%d], ', i)
    data = block(i, stride[i])
    if (kind[i] ne 'points') { lines = lines . data . 'using 1:2 with lines ' . stroke(i) . pen }
    if (kind[i] eq 'joined' || kind[i] eq 'points') {
        lines = lines . data . 'using 1:($3 > 0 ? $2 : NaN):3 with yerrorbars pointtype -1 ' . \
                'linewidth 0.6' . pen . data . 'using 1:($4 > 0 ? $2 : NaN) with points ' . ring . ', '
    }
    if (kind[i] eq 'trace') { data = block(i, marks[i] / 5 + 1) }
    do for [n = 1 : layers(i)] {
        symbols = symbols . data . 'using 1:2 with points ' . layer(i, n) . ', '
    }
    # The number of a curve stands at one of its points; of unjoined ones, at up to a dozen.
    if (tag[i]) {
        at = marks[i] - 1 - shade[i] % marks[i]
        tags = tags . (kind[i] eq 'points' ? block(i, marks[i] / 13 + 1) : \
                       sprintf("name . '.dat' index %d every ::%d::%d ", i - 1, at, at)) . \
               sprintf("using 1:2:('%d') with labels font ',7' left offset 0.7, 0.35, ", tag[i])
    }
}
command = 'plot ' . lines . symbols . tags
