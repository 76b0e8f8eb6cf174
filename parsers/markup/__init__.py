"""What the marked-up formats share. Each rewrites its source as a tree in HTML's vocabulary, which is then read."""
