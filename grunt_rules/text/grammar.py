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

# As the names of Greek letters are typed where there is no Greek keyboard.
GREEK_BY_NAME = {"ро": "ρ", "фи": "φ", "гамма": "γ", "сигма": "σ", "тау": "τ", "эпсилон": "ε", "бета": "β"}
