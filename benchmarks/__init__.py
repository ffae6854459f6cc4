"""Speed and memory, each beside a peer in the same run. Run them with `python -m benchmarks`."""
