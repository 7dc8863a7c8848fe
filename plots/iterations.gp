# Iterations for one solve against the inverse quark mass, in lattice units.
eval mass_x
set ylabel 'iterations'
eval log_y
