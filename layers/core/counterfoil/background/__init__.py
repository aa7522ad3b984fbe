"""Work done outside a request. Each module joins use cases to the outside systems they need."""
