"""PostgreSQL: the ORM, the embedded server, and functions that store and restore documents and what is drawn from them.

`Database` opens a knowledge base. The functions of `documents`, `extractions`, `models` and `decisions` take a
connection from its `transaction()` or `snapshot()`, so that the caller decides what is atomic.
"""
