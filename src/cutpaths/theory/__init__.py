"""Graph theory: questions, over methods, over values. Nothing here knows DNA or files."""
