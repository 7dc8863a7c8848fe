# Machines by their rating: per node on the left, per core on the right.
panels = 2
panel_title(side) = '10^6 sites per second and ' . (side ? 'core' : 'node')
