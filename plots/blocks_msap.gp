# The time of the preconditioner against the block, from the smallest block to the largest.
eval blocks_x
eval per_site_y
