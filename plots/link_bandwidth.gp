# Where domain decomposition pays: the solvers' ratio against the bandwidth of a simulated link.
x_title = 'link bandwidth [MB/s]'
eval log_x
eval solvers_ratio_y
