# Weak scaling over whole nodes: the local lattice is fixed, so a level curve is ideal.
eval counts_x
set xlabel 'nodes'
eval log_y
set ylabel 'time per site and application of Dhat [µs]'
