"""The hand-written grammar's account of the current sentence."""
