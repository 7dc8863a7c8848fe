# Strong scaling over whole nodes: the global lattice is fixed.
eval counts_x
set xlabel 'nodes'
eval log_y
set ylabel 'time of one solve or application [s]'
