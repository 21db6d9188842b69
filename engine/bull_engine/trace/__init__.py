"""Events: the refiner, the unifier and the kernel's verdicts, reported as they happen."""
