# The axes that several figures share. A figure's script takes one with `eval`, and names its axes
# in x_title and y_title.

italic(letters) = '{/:Italic ' . letters . '}'
per_site = 'time per site and application of {/"DejaVu Sans":Italic D̂} [µs]'
to_solution = 'time to solution ' . italic('t') . ' [s]'

long_y_labels = 'left = left + 9; plot_width = plot_width - 9'

# Logarithmic axes. Over a short range the powers of ten alone would leave the axis bare, and over a
# long one they would be too many. Either all labels have an exponent or none has.
steps(span) = span > 3000 ? '1' : span > 200 ? '1 3' : span > 9 ? '1 2 5' : \
              span > 3 ? '1 1.5 2 3 5 7' : '1 1.2 1.4 1.6 2 2.5 3 4 5 6 7 8 9'
power(m, e) = (m == 1 ? '' : sprintf('%g×', m)) . sprintf('10^{%s%d}', e < 0 ? '−' : '', abs(e))
log_label(m, e) = e % (1 + int(log10(high / low) / 7)) ? '' : \
                  low > 5e-4 && high < 5e4 ? sprintf('%g', m * 10.0**e) : power(m, e)
log_axis(axis) = sprintf("set logscale %s; set %srange [low : high]; set %stics (); \
    do for [e = floor(log10(low)) : floor(log10(high))] { \
        if (high < 1e7 * low) { do for [m = 2 : 9] { set %stics add ('' m * 10.0**e 1) } }; \
        do for [m in steps(high / low)] { set %stics add (log_label(m + 0, e) m * 10.0**e) } }", \
    axis, axis, axis, axis, axis)
log_x = "low = x_min / 1.3; high = x_max * 1.3; eval log_axis('x')"
log_y = "low = y_min / 1.4; high = y_max * 1.4; eval log_axis('y'); \
         if ((low < 2e-3 || high >= 5e4) && high < 3000 * low) { eval long_y_labels }"
from_zero_y = 'set yrange [0 : 1.1 * y_max]; if (y_max < 5e-3) { eval long_y_labels }'

# For a count. Those in the list `counts` get a tic, as far as there is room for their digits.
counts_x = "set logscale x; set xrange [x_min / 1.3 : x_max * 1.3]; set xtics (); last = 0; \
    do for [n in counts] { \
        if (n + 0 >= x_min && (last == 0 || \
            log(n / last) / log(1.69 * x_max / x_min) * plot_width > 4.5 * strlen(n) + 4)) { \
            set xtics add (n n + 0); last = n + 0.0 } }"
nodes_x = "eval counts_x; x_title = 'nodes'"
doublings_x = "counts = sprintf('%d', x_min); \
    do for [e = 0 : 24] { if (2**e > x_min) { counts = counts . sprintf(' %d', 2**e) } }; \
    eval counts_x"
processes_x = "eval doublings_x; x_title = 'number of processes'"

# For the quark mass. Without a kappa_c there is only the bare one, and the light end stays right.
mass_x = "if (bare_mass) { x_title = 'bare mass ' . italic('am') . '_0'; \
              spare = 0.08 * (x_max - x_min) + 1e-3; set xrange [x_max + spare : x_min - spare]; \
              set xtics round_step((x_max - x_min + 2 * spare) / 5) } \
          else { x_title = '1/(' . italic('am') . '_q)'; set xrange [0 : 1.08 * x_max] }"

# For Schwarz blocks, by their names.
blocks_x = "x_title = 'Schwarz block'; set xrange [x_min - 0.5 : x_max + 0.5]; set xtics (); \
    do for [n = 1 : tics] { set xtics add (tic[n] n - 1) }; \
    if (tics > 5) { set xtics rotate by 45 right offset 0.6, -0.15; below = below + 16 }"

# The least of 1, 2, 5, 10, ... that is at least x.
decade(x) = 10.0**floor(log10(x))
round_step(x) = decade(x) * (x <= decade(x) ? 1 : x <= 2 * decade(x) ? 2 : \
                             x <= 5 * decade(x) ? 5 : 10)
whole_x = 'step = x_max < 7 ? 1 : round_step(x_max / 7); set xtics step'

# Machines that differ a lot would press each other against a linear axis.
solution_y = 'y_title = to_solution; if (y_max > 40 * y_min) { eval log_y } else { eval from_zero_y }'
per_site_y = 'y_title = per_site; eval log_y'
efficiency_y = "y_title = 'parallel efficiency [%]'; eval from_zero_y"

# For ratios of times, with a line at 1.
level(y, style) = sprintf('set arrow from graph 0, first %g to graph 1, first %g nohead \
                           linecolor rgb grey %s', y, y, style)
include_one = "y_min = y_min < 1 ? y_min : 1.0; y_max = y_max > 1 ? y_max : 1.0; \
               eval level(1, 'linewidth 0.6')"
ratio_y = "y_title = 'time per site / that of the baseline'; eval include_one; eval log_y"
solvers_ratio_y = "y_title = 'time of BiCGstab / that of the other'; eval include_one; \
                   eval from_zero_y"

# Each kernel under its roofs.
roofline_axes = "x_title = 'arithmetic intensity [flop/byte]'; low = x_min; high = x_max; \
    if (high < 2 * low) { low = low / 2; high = high * 2 }; eval log_axis('x'); eval log_y"
