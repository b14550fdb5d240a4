"""The names of the habits."""

OFF = "no"
OF_VISITS = NO_SUPPLY, NOT_USING, TAKEN_HOME = "no_supply", "not_using", "taken_home"  # each uses up a column
OF_WOMEN = NAMES, WITHIN, REPEATS, NUMBERS = "names", "ids_within", "repeats", "numbers"
ENDS = "end_for_all"  # every woman has a stop date, and one with no reason was still using on that day
HABITS = (*OF_VISITS, *OF_WOMEN, ENDS)
DASH = "-"  # among the words of a habit: a blank cell
