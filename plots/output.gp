# Runs the figure's `command` once for each format.
headings = "set label 1 heading at screen 0.5, 1 - 16 / height center noenhanced font ',14'; \
            set label 2 subheading at screen 0.5, 1 - 37 / height center noenhanced font ',11' \
            textcolor rgb '#444444'"

size = 0.75
set terminal svg size width, height dynamic font 'Helvetica,13' background '#ffffff'
set output name . '.svg'
eval headings
eval command
unset output

if (!strstrt(GPVAL_TERMINALS, 'pdfcairo')) {
    print 'no PDF: this gnuplot lacks the terminal type pdfcairo'
    exit
}
size = 0.7
set key spacing 1.3
set terminal pdfcairo size width / 100, height / 100 font 'Helvetica,13' fontscale 0.53
set output name . '.pdf'
eval headings
eval command
unset output
