# Each kernel under the limits that the probe measured on all ranks of a node.
y_title = 'speed of one node [Gflop/s]'
eval roofline_axes
