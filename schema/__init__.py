"""Alembic migrations and the SQL of the public views."""
