# A comparison by node: the time of each side over the baseline's. Below the line is faster.
eval processes_x
set xlabel 'nodes'
eval ratio_y
