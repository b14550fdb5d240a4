"""The product in a browser: one HTML file that holds Python. `install/build_page.py` builds it."""
