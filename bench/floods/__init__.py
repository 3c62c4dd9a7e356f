"""The parts of bench/overload."""
