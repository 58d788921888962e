"""What kernels are built with: compiling, caching, a vector type, and threads."""

import time

#: A source file that changed after this may differ from the code that this process has loaded.
IMPORTED_AT = time.time()
