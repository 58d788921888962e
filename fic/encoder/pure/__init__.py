"""The encoder of `classic` and `adaptive`, whose blocks are a map and a brightness."""
