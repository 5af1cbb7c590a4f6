"""How well documents are read: a corpus of made-up ones with the truth of every cell, and its scoreboard."""
