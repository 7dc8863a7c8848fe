# The `command` that draws the curves. The legend goes below them, where it can cover nothing.
# Sizes are in pixels.
entries = noisy + sum [i = 1 : curves] (legend[i] ne '')
width = 720.0
above = 40 + 17 * subheading_lines
below = 78 + 19.5 * entries + (exists('slanted_tics') ? 30 : 0)
height = above + 360 + below
set lmargin at screen 112 / width
set rmargin at screen 1 - 24 / width
set tmargin at screen 1 - above / height
set bmargin at screen below / height
set key at screen 40 / width, (8 + 19.5 * entries) / height left top Left reverse noenhanced samplen 2.5
# A vertical key that is taller than the plot would go on in a second column, off the picture.
set key horizontal maxcols 1

# gnuplot cannot choose a style inside `plot for`, so the command is put together as a string.
command = 'plot '
do for [i = 1 : curves] {
    block = sprintf("name . '.dat' index %d every %d ", i - 1, stride[i])
    pen = sprintf(" linecolor rgb colour[%d] ", i)
    entry = sprintf("title legend[%d], ", i)
    symbols = kind[i] eq 'joined' || kind[i] eq 'points'
    if (kind[i] ne 'points') {
        command = command . block . 'using 1:2 with lines linewidth 1.3' . pen . \
                  sprintf('dashtype %d ', dashes(i)) . (symbols ? 'notitle, ' : entry)
    }
    if (symbols) {
        command = command . block . 'using 1:($3 > 0 ? $2 : NaN):3 with yerrorbars pointtype 0' . \
                  pen . 'notitle, ' . block . 'using 1:2 with points pointsize size' . pen . \
                  sprintf('pointtype %d ', symbol(i)) . entry
    }
}
if (noisy) {
    command = command . "for [i = 1 : curves] name . '.dat' index i - 1 every stride[i] " . \
              "using 1:($4 > 0 ? $2 : NaN) with points pointtype 6 pointsize 2.4 * size " . \
              "linecolor rgb '#777777' title (i == 1 ? 'ringed: noisy timings' : '')"
}
