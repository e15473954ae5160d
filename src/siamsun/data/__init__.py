"""The tables and geography that ship with the package. SOURCES.md credits each, and builtin.py loads them."""
