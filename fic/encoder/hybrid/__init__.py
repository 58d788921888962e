"""The encoder of `hybrid`: one pass in file order, in a closed loop with the decoder."""
