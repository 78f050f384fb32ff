"""Files of plain graphs and their walks."""
