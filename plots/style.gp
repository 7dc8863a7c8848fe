# The look of every figure. A report writes NAME.gp as: the list of curves, this file, the figure's
# own script, and draw.gp.

# Okabe and Ito's colours, which stay distinct in the common kinds of colour blindness.
array colours[7] = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000']
colour(i) = colours[hue[i] % 7 + 1]

# Measured points are filled, simulated ones open, oversubscribed ones crosses, published ones stars.
array filled[5] = [7, 5, 9, 13, 11]
symbol(i) = mode[i] eq 'oversubscribed' ? 2 : mode[i] eq 'published' ? 3 : \
            filled[shape[i] % 5 + 1] - (mode[i] eq 'simulated')
dashes(i) = kind[i] eq 'guide' ? 2 : kind[i] eq 'trace' && mode[i] eq 'measured' ? 1 : \
            kind[i] eq 'trace' ? 4 : 3

set border linewidth 1
set grid linetype 1 linecolor rgb '#e4e4e4' linewidth 0.6
set errorbars 0.8
set pointintervalbox 0.01 # or a white disc hides short error bars, and the neighbours
set format '%g'

# For logarithmic axes. Over a short range the powers of ten alone would leave the axis bare.
log_tics(axis, low, high) = high >= 300 * low ? '' : sprintf("set %stics (); \
    do for [e = %d : %d] { set %stics add (10.0**e, 2 * 10.0**e, 5 * 10.0**e %s) }", \
    axis, floor(log10(low)) - 1, ceil(log10(high)), axis, \
    high < 5 * low ? ', 1.5 * 10.0**e, 3 * 10.0**e, 7 * 10.0**e' : '')
log_x = "set logscale x; set xrange [x_min / 1.3 : x_max * 1.3]; eval log_tics('x', x_min, x_max)"
log_y = "set logscale y; set yrange [y_min / 1.4 : y_max * 1.4]; eval log_tics('y', y_min, y_max)"
processes_x = log_x . "; set xlabel 'number of processes'; set xtics (1); \
               do for [e = 0 : 24] { set xtics add (sprintf('%d', 2**e) 2**e) }"

# For ratios of times, with a line at 1.
line_at_one = "set arrow from graph 0, first 1 to graph 1, first 1 nohead linecolor rgb '#777777'"
ratio_y = "y_min = y_min < 1 ? y_min : 1.0; y_max = y_max > 1 ? y_max : 1.0; eval log_y; \
           if (y_max < 2 * y_min) { set ytics add (0.4, 0.6, 0.8, 0.9, 1.1, 1.2, 1.3) }; \
           set ylabel 'time per site / the baseline''s'; eval line_at_one"
