# Fig. 5: the time for one solve against the number of processes.
eval processes_x
y_title = to_solution
eval log_y
