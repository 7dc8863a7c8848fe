# The plaquette after each update. The first updates lie far off, and may leave the frame.
x_title = 'update'
y_title = 'plaquette'
set format y '%.4f'
eval long_y_labels
set xrange [0 : 1.02 * x_max + 1]
eval whole_x
stats [*:*] [*:*] name . '.dat' using 2 nooutput
band = 4 * (STATS_up_quartile - STATS_lo_quartile) + 3e-4
set yrange [(y_min > STATS_lo_quartile - band ? y_min - 3e-4 : STATS_lo_quartile - band) : \
            (y_max < STATS_up_quartile + band ? y_max + 3e-4 : STATS_up_quartile + band)]
