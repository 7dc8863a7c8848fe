# All solvers against the quark mass. On logarithmic axes a power law is a straight line.
eval mass_x
if (!bare_mass) { eval log_x }
eval log_y
set ylabel 'time to solution t [s]'
