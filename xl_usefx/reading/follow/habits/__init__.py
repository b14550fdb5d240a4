"""What a clinic's own way of writing means. Each is a setting, habit.NAME."""
