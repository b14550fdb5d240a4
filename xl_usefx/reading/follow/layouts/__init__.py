"""Making plain tables of sheets that are laid out in other ways. Each way is a setting, layout.NAME."""
