"""From a picture to its fractal code. Internal."""
