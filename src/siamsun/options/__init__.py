"""Each option, declared once. Signatures, docstrings and flags follow from it. Nothing heavy is imported here."""
