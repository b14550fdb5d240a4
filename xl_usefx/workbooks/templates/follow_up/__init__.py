"""The template `follow-up`: the form of Appendix I, and a sheet to type the forms into."""
