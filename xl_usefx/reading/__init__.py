"""Reading: cells ─► infer ─► plan ─► follow ─► checks. `reader` runs these steps."""
