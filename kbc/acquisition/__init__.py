"""Getting papers and their metadata. It is the only part of kbc that uses the network."""
