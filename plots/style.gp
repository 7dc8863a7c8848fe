# The look of every figure. A report writes NAME.gp as: the list of curves, this file, the figure's
# own script, draw.gp and output.gp.

# Measured points are filled, simulated ones open, oversubscribed ones crosses, published ones stars.
symbol(i) = mode[i] eq 'oversubscribed' ? 2 : mode[i] eq 'published' ? 3 : \
            shape[i] - (mode[i] eq 'simulated')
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

# For a count of nodes or cores. The report lists the counts that were run, as `counts`.
counts_x = log_x . "; set xtics (1); tic = 0; do for [n in counts] { \
            if (log(n + 0.0) - tic > log(x_max / x_min) / 22 || n + 0 == x_min) { \
            set xtics add (n n + 0); tic = log(n + 0.0) } }"

# For the quark mass. Without a kappa_c there is only the bare one, and the light end stays right.
mass_x = "if (bare_mass) { set xlabel 'bare mass am_0'; margin = 0.08 * (x_max - x_min) + 1e-3; \
          set xrange [x_max + margin : x_min - margin] } \
          else { set xlabel '1/(am_q)'; set xrange [0 : 1.08 * x_max] }"

# For ratios of times, with a line at 1.
line_at_one = "set arrow from graph 0, first 1 to graph 1, first 1 nohead linecolor rgb '#777777'"
ratio_y = "y_min = y_min < 1 ? y_min : 1.0; y_max = y_max > 1 ? y_max : 1.0; eval log_y; \
           if (y_max < 2 * y_min) { set ytics add (0.4, 0.6, 0.8, 0.9, 1.1, 1.2, 1.3) }; \
           set ylabel 'time per site / the baseline''s'; eval line_at_one"
