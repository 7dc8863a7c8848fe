# A comparison: every matched point, whatever its parameters. Below the line is faster.
x_title = per_site . ' of the baseline'
eval log_x
eval ratio_y
