# Parallel efficiency against a full node, as section 5.4 asks.
eval processes_x
eval efficiency_y
