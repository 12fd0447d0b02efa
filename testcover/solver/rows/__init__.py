"""The engine on explicit rows: list, reduce, search and bound."""
