# Fig. 4: the time for one solve against the inverse quark mass, in lattice units.
eval mass_x
eval solution_y
