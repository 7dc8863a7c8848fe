# The bandwidth between two processes against the size of the message, as in appendix B.
x_title = 'message size [bytes]'
y_title = 'bandwidth [MB/s]'
eval log_x
eval log_y
