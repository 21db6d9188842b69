"""Goals and tactics. Read `goals`, `prover` and `tactics` first; each other module holds one family of tactics."""
