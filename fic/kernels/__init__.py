"""What kernels are built with: compiling and caching, a vector type, and threads."""
