# Iterations for one solve against the inverse quark mass, in lattice units.
eval mass_x
y_title = 'iterations'
eval log_y
