"""The names of the habits."""

OFF = "no"
OF_VISITS = NO_SUPPLY, NOT_USING, TAKEN_HOME = "no_supply", "not_using", "taken_home"  # each uses up a column
OF_WOMEN = NAMES, WITHIN, REPEATS, NUMBERS = "names", "ids_within", "repeats", "numbers"
HABITS = (*OF_VISITS, *OF_WOMEN)
DASH = "-"  # among the words of a habit: a blank cell
