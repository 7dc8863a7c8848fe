# A comparison: every matched point, whatever its parameters. Below the line is faster.
x_title = "the baseline's " . per_site
eval log_x
eval ratio_y
