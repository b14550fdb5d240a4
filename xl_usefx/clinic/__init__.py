"""What a clinic needs each week and each month: who is due, and what was done."""
