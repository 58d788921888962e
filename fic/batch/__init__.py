"""Converting files, one or many, here or on Dask.

`plan` turns the inputs into jobs, `tasks` says how one file's bytes become another's, and `run`
reads, hands out and writes. Workers, `local` or on a `cluster`, see bytes and never a path.
"""
