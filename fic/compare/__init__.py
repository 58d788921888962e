"""Measure fic against Pillow's codecs, for `fic compare` and the benchmarks.

Every size is that of a real file, and every picture that is scored was decoded from that file.
"""
