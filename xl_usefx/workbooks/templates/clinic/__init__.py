"""The template `clinic`: a register, which formulas tally into table III/1 and carry to the results."""
