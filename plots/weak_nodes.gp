# Weak scaling over whole nodes: the local lattice is fixed, so a level curve is ideal.
eval nodes_x
eval per_site_y
