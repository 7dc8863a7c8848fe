# The time for one solve against the block, from the smallest block to the largest.
eval blocks_x
y_title = to_solution
eval log_y
