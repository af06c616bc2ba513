"""The limits on input. docs/formats.md states them for users."""

TEXT_CHARACTERS = 1_000_000
FILE_BYTES = 20_000_000  # also after decompression
NESTING = 50
SIGNS = 1_000  # in a row, with nothing between them
DIGITS = 500  # of a numerator or a denominator, as written or as computed
EXPONENT = 300  # so that every number is also a finite, non-zero double
VARIABLES = 20_000
CONSTRAINTS = 50_000
COEFFICIENTS = 2_000_000
WRITTEN_OUT = 50_000  # terms that dots, lists and “for all i” may stand for in one text
TABLE_CELLS = 2_000_000
NAME_CHARACTERS = 255
LINK_CHARACTERS = 6_000
