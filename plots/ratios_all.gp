# A comparison: every matched point, whatever its parameters. Below the line is faster.
set xlabel "the baseline's time per site and application of Dhat [µs]"
eval log_x
eval ratio_y
