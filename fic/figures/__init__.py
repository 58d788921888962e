"""Pictures that show how a fractal code works, drawn with Pillow."""
