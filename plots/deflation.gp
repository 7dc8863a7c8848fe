# The shares of the smoother, the projections and the coarse solve in a deflated solve.
eval processes_x
y_title = 'share of the solve [%]'
set yrange [0 : 100]
