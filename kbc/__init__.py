"""kbc turns scientific papers into a PostgreSQL knowledge base."""
