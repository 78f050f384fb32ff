"""DNA: assembly graphs, and the sequences that their walks spell. Nothing here knows files."""
