"""What both methods stand on: adjacency arrays, components, the hub and univocal walks."""
