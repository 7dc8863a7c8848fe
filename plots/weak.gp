# Weak scaling: the local lattice is fixed, so a level curve is ideal.
eval processes_x
eval per_site_y
