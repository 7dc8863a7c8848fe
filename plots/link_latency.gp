# Where domain decomposition pays: the solvers' ratio against the latency of a simulated link.
set xlabel 'link latency [µs]'
set ylabel 'time of BiCGstab / time of the other solver'
eval log_x
set yrange [0 : 1.1 * (y_max > 1 ? y_max : 1)]
eval line_at_one
