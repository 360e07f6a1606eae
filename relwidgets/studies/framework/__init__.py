"""How entries are declared, read, edited and turned into answers."""
