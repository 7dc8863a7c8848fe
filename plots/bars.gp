# One panel of bars. The report says in `quantity` what their length is.
panels = 1
panel_title(side) = quantity
