# Table 1 as a picture, for each side of a comparison.
eval processes_x
eval per_site_y
