"""The small words of Russian and English, which mean the same in any document. Words for things are in the packs."""

JOINERS = frozenset("в во на по при и или для с к из of the at in on for or".split())  # noqa: SIM905
AT = ("при", "at")  # opens a condition: «при 0,3 МПа»
NUMERO = "№"
NUMERO_WORDS = ("номер", "номера", "номеров", "no", "number", "#")
CLIPPED_NUMERO = ("n", "nn", "ном")

# Parts of regular expressions
FROM = r"(?:от\s*)?"
TO = r"(?:[-–—−÷…]|\.\.\.?|до|to)"
MORE = r"(?:[>≥]|\b(?:более|больше|крупнее|свыше|св\.?|over))"
LESS = r"(?:[<≤]|\b(?:менее|меньше|мельче|under))"
WITHIN = r"(?:в|для|при|over)"
AND = r"(?:и|and)"
BY_MEANS_OF = r"(?:методом|способом)"
AS_IN = r"(?:по\s+)?"
OF_A_TYPE = r"\b([^\W\d_]{4,}) ([IVX]+|\d)(?:-?го)? (тип)а\b"  # «зонд II типа»
MINUS, BUT, YEAR = "минус", "но", r"(?:года|г\.?)"
HOURS, MINUTES, SECONDS = r"(?:час|ч|h)", r"(?:мин|min|м)", r"(?:сек|sec|с|s)"
THE_SAME, THE_SAME_BUT = r"то ?же(?: самое)?|т\. ?ж|ditto|idem|same", r"то ?же"
ADDING = r"(с|со|без|в|на)\b"  # «то же, с гравием»
ADJECTIVE = r".*(ый|ий|ой|ая|яя|ое|ые|ие)"
CONTRACTED_ENDING = r"(?<=[а-яА-Я][а-я]{2})-(?:ть|ти|ие|ия|ние|ция|нт)\b"  # «мощ-ть», «сод-ние»
ADJECTIVE_SUFFIX = r"(?:н|ов|ев)"
# «н/о», «не опр.», «не вскрыт»: a cell says that there is nothing to write in it.
NO_VALUE = (
    r"н[/.\\ ]?[одп]\.?|не ?опр\w*\.?|нет данных|отс\w*\.?|след(ы|\.)|n[/.]?[adp]\.?|nan|null|none"
    r"|[xх×]|н[/.]? ?пл\.?|не ?пласт\w*\.?|не (вскр|встр|обн)\w*\.?|не ?норм\w*\.?"
)
MONTHS = "янв|jan фев|feb мар|mar апр|apr ма[йя]|may июн|jun июл|jul авг|aug сен|sep окт|oct ноя|nov дек|dec".split()  # noqa: SIM905
YES = frozenset(("да", "д", "есть", "имеется", "выполнено", "истина", "+", "1", "yes", "y", "true"))
NO = frozenset(("нет", "н", "ложь", "отсутствует", "отсутствуют", "0", "no", "n", "false"))

# As the names of Greek letters are typed where there is no Greek keyboard.
GREEK_BY_NAME = {"ро": "ρ", "фи": "φ", "гамма": "γ", "сигма": "σ", "тау": "τ", "эпсилон": "ε", "бета": "β"}
