# A comparison: the time of each side over the baseline's. Below the line is faster.
eval processes_x
eval ratio_y
