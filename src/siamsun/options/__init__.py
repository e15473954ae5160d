"""Each option, declared once. Signatures, docstrings and flags follow from it. Nothing heavy is imported here.

Options that the same functions take form a group, which is a TypedDict. The groups stand in where.py, model.py,
when.py, what.py, weather.py, reading.py and others.py, and products.py says which groups each function takes.
"""
