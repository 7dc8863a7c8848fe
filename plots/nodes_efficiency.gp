# Efficiency against the smallest whole-node run, with lines at the ideal, 80% and 50%.
eval counts_x
set xlabel 'nodes'
set ylabel 'parallel efficiency [%]'
set yrange [0 : 1.1 * (y_max > 100 ? y_max : 100)]
do for [level in '100 80 50'] {
    pattern = level eq '100' ? 1 : 2
    set arrow from graph 0, first level + 0 to graph 1, first level + 0 nohead \
        linecolor rgb '#777777' dashtype pattern
}
set label 3 'ideal' at graph 0.99, first 100 right offset 0, 0.5 textcolor rgb '#777777'
