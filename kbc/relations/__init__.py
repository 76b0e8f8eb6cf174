"""Relations: their candidates, and the facts that are drawn from them."""
