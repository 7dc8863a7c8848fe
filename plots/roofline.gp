# Each kernel under the limits that the probe measured on one core.
y_title = 'speed of one process [Gflop/s]'
eval roofline_axes
