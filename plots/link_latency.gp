# Where domain decomposition pays: the solvers' ratio against the latency of a simulated link.
x_title = 'link latency [µs]'
eval log_x
eval solvers_ratio_y
