"""What threaded reads say about a step: depth, fragment sizes, votes, and the test."""
