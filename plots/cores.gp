# Within one node: the work done per second, in units of one core's. The diagonal is ideal.
x_title = 'cores in use'
y_title = 'speed / that of one core'
set xrange [0 : 1.05 * x_max]
eval whole_x
set yrange [0 : 1.05 * (y_max > x_max ? y_max : x_max)]
eval 'set arrow from first 0, 0 to first x_max, x_max nohead linecolor rgb grey ' . guide
set label 'ideal' at first x_max, x_max right offset -3, -0.2 font small textcolor rgb grey
