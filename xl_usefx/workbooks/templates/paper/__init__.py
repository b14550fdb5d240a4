"""The template `paper`: pages to print, for pencil and calculator."""
