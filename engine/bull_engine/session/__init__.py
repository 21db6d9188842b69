"""Commands: running them against an immutable state, and wording what came of them."""
