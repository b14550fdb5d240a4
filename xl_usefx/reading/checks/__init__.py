"""Questions about the result that need no word list, and so work in any language."""
