# Runs the figure's `command` once for each format. An SVG file travels alone, and has a heading.
# A PDF goes above a caption, and has none.
above = 7 + pitch * caveats
frame = "set lmargin at screen left / width; set rmargin at screen 1 - right / width; \
         set bmargin at screen below / height; set tmargin at screen (below + plot_height) / height; \
         do for [k = 1 : caveats] { set label 900 + k caveat[k] right font small \
             at screen 1 - 4 / width, (below + plot_height + above + 3 - pitch * k) / height }"

height = below + plot_height + above + heading_height
do for [k = 1 : headings] {
    bold = k <= title_lines
    line = bold ? '{/:Bold ' . heading[k] . '}' : heading[k]
    set label 800 + k line left font small \
        at screen 4 / width, 1 - (pitch * k - 3.5) / height textcolor rgb (bold ? 0 : 0x444444)
}
size = 0.6; pointed = 0.98
set terminal svg size width, height dynamic enhanced font 'Helvetica,8' background '#ffffff'
set output name . '.svg'
eval frame
eval command
unset output

if (!strstrt(GPVAL_TERMINALS, 'pdfcairo')) {
    print 'no PDF: this gnuplot lacks the terminal type pdfcairo'
    exit
}
height = below + plot_height + above
unset for [k = 1 : headings] label 800 + k
size = 0.56; pointed = 1.25
set terminal pdfcairo size (width + 0.01) / 72, (height + 0.01) / 72 enhanced font 'Helvetica,8' \
    fontscale 0.75 linewidth 2
set output name . '.pdf'
eval frame
eval command
unset output
