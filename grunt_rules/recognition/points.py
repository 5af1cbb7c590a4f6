"""The points for and against a column being a field. Every kind of evidence is on this one scale."""

# A reading needs so many. The field's whole caption or its symbol is enough, and with an unknown word it is not.
ENOUGH = 2.5
NEAR = 1.0  # a caption with so many is worth asking about, even over words

CAPTION, FURTHER_WORD = 3.0, 0.75  # a longer caption says more, and so outlasts a word that is not known
LOOSE_CAPTION = 2.5  # such as "№" or "Слой": it loses to any other column
SYMBOL, CAPTION_WITH_SYMBOL, WORD_WITH_SYMBOL = 3.5, 2.0, 1.0
BARE_RANGE = 2.75
RANGE_OF_SIZES = 8.0  # so "частиц крупнее 2 мм" is a fraction of a distribution, although a field has that caption
PART_OF_A_CAPTION = 2.0  # times the share of its words that are there
BY_CONTENT = 2.75  # the cells say what they are, as names do
PROOF = 5.0  # the packs' formulas single it out
BY_THE_USER = 99.0
TIE_BREAK = 0.01

UNKNOWN_WORD = -1.25
ANOTHER_THINGS_WORD = -2.25  # it is part of another field's caption, or heads this one, as in "Тип пробы"
UNKNOWN_UNIT = -4.0  # the values cannot be converted, whatever they are
UNKNOWN_GROUP_WORD, WORST_GROUP = -0.25, -0.5  # a group's caption is mostly a remark on all its columns
ONLY_THE_GROUP_SAYS_SO, NEAREST_GROUP_SAYS_SO = -1.0, 0.05
SOMETHING_ELSE = -6.0  # a state, a unit or an `unless` word that the field does not have
SECOND_STATE = -0.5  # of a field that may be given in any: the natural one is preferred

UNIT = 0.5  # the header states one of the field's dimension
TYPICAL_VALUES = 0.5
AMONG_THE_FIRST = 0.75  # an id's column, where ids stand
IMPOSSIBLE_VALUES = -3.0  # under a caption that is beyond doubt they cost nothing: they are errors to report
