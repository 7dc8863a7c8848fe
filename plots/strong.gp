# Strong scaling over whole nodes: the global lattice is fixed.
eval nodes_x
y_title = 'time of one solve or application [s]'
eval log_y
