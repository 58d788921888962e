"""From a fractal code to its picture. Internal."""
