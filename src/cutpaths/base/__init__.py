"""Arrays, text, errors and the compiler: what every layer uses. Nothing here knows graphs."""
