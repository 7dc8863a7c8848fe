# All solvers against the quark mass. On logarithmic axes a power law is a straight line.
eval mass_x
if (!bare_mass) { eval log_x }
y_title = to_solution
eval log_y
