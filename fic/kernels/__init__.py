"""What kernels are built with: compiling, caching, a vector type, and threads."""
