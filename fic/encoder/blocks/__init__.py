"""The rate–distortion choices in a tile: partition, brightness and detail."""
