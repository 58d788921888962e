"""Rate control: targets, and the step that meets them."""
