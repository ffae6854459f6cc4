"""What the proofs claim, written apart from them, with the standard library alone."""
