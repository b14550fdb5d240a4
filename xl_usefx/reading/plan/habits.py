"""The names of the habits, and the values that some of them take."""

OFF = "no"
OF_VISITS = NO_SUPPLY, NOT_USING, TAKEN_HOME = "no_supply", "not_using", "taken_home"  # each uses up a column
OF_WOMEN = NAMES, WITHIN, REPEATS, NUMBERS = "names", "ids_within", "repeats", "numbers"
ENDS = "end_for_all"  # every woman has a stop date, and one with no reason was still using on that day
HABITS = (*OF_VISITS, *OF_WOMEN, ENDS)
LOOSE = "loose"  # the letters before a number are sometimes left out
LINES = "lines"  # they only number the lines; a woman is known by her name, if there is one
CHOICES = {REPEATS: ("yes", OFF), ENDS: ("yes", OFF), NUMBERS: (LOOSE, LINES, OFF)}  # the rest name a column
DASH = "-"  # among the words of a habit: a blank cell
