# Within one node: the work done per second, in units of one core's. The diagonal is ideal.
set xlabel 'cores in use'
set ylabel 'speed / that of one core'
set xrange [0 : 1.05 * x_max]
set yrange [0 : 1.05 * (y_max > x_max ? y_max : x_max)]
if (x_max < 8) { set xtics 1 }
set arrow from first 0, 0 to first x_max, x_max nohead linecolor rgb '#777777' dashtype 2
set label 3 'ideal' at first x_max, x_max right offset -3, 0 textcolor rgb '#777777'
