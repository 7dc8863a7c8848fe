# Parallel efficiency at a fixed global lattice.
eval processes_x
eval efficiency_y
