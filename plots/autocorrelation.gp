# The normalised autocorrelation function of the plaquette.
x_title = 'distance ' . italic('t') . ' [updates]'
y_title = 'autocorrelation Γ(' . italic('t') . ') / Γ(0)'
set xrange [0 : x_max + 0.5]
eval whole_x
set yrange [(y_min < 0 ? y_min : 0) - 0.1 : 1.05]
eval level(0, 'linewidth 0.6')
