"""`kbc serve`: a REST API over a knowledge base, and a page that uses it."""
