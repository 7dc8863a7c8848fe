# The share of the time that goes into communication.
x_title = 'surface-to-volume ratio of the local lattice'
y_title = 'time in communication [%]'
set xrange [-0.03 * x_max : 1.08 * x_max]
set xtics round_step(x_max / 6)
set yrange [0 : 1.1 * y_max + 1]
