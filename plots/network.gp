# The bandwidth between two processes against the size of the message, as in appendix B.
set xlabel 'message size [bytes]'
set ylabel 'bandwidth [MB/s]'
eval log_x
if (log_tics('x', x_min, x_max) eq '') { set format x '10^{%L}' }
eval log_y
