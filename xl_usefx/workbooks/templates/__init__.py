"""Workbooks that need no macro and no add-in. Importing this loads neither numpy nor openpyxl."""
