"""How work runs: compiled kernels, threads, and the caches."""
