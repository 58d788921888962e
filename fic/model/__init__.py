"""What a fractal code is: blocks, their tree, the DCT and the colour planes."""
