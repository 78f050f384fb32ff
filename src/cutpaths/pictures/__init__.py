"""Pictures and pages. Users' text is escaped for each format where it enters."""
