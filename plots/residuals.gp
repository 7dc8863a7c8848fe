# The residue of one solve, iteration by iteration.
x_title = 'iteration'
y_title = sprintf('residue |%s − %s| / |%s|', italic('η'), italic('Dψ'), italic('η'))
set xrange [0 : 1.03 * x_max + 1]
eval whole_x
y_max = 2 * y_max
eval log_y
