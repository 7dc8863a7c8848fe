# Efficiency against the smallest whole-node run, with lines at the ideal, 80% and 50%.
eval nodes_x
y_max = y_max > 100 ? y_max : 100
eval efficiency_y
eval level(100, 'linewidth 0.6')
eval level(80, guide)
eval level(50, guide)
set label 'ideal' at graph 0.98, first 100 right offset 0, 0.5 font small textcolor rgb grey
