# Fig. 4: the time for one solve against the inverse quark mass, in lattice units.
eval mass_x
set ylabel 'time to solution t [s]'
set yrange [0 : 1.1 * y_max]
# Machines that differ a lot would press each other against the axis.
if (y_max > 40 * y_min) { eval log_y }
