"""How much input is taken. Each limit is far above real use, and past it the input is refused at once."""

MAX_FILE_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 1024 * 2**20
MAX_ARCHIVE_MEMBERS = 20_000
MAX_ARCHIVE_NESTING = 3
MAX_SHEET_CELLS = 30_000_000
# What lies past these three is unread, and the rest of the PDF is checked.
MAX_PDF_PAGES = 2000
MAX_PDF_SECONDS = 600
MAX_PDF_PAGE_OBJECTS = 500_000
MAX_RULE_FILE_BYTES = 2 * 2**20
MAX_NESTING = 40
MAX_FORMULA_CHAIN = 40
MAX_ROW_PAIRS = 50_000_000
MAX_UPLOAD_BYTES = 500 * 2**20
