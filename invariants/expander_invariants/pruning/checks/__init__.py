"""One checker a module. Each recomputes what it needs, and believes no total that it is told."""
