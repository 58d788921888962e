"""The bytes of a .fic file."""
