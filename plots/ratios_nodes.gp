# A comparison by node: the time of each side over the baseline's. Below the line is faster.
eval doublings_x
x_title = 'nodes'
eval ratio_y
