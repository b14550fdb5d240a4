"""The release number, for the package, the add-ins and every workbook written."""

VERSION = "1.2.0"
