"""Filling the cache of compiled kernels, by running the codec on tiny pictures.

`jobs` lists the work, and `sharing` lets several processes run it and each compile a part.
`python -m fic.warmup` is such a process, which `fic.kernels.ahead` starts.
"""
