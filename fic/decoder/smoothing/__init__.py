"""The filters that follow the iteration."""
