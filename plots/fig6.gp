# Fig. 6: as Fig. 4, on a larger lattice.
eval mass_x
eval solution_y
