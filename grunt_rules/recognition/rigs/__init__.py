"""Files that sounding rigs write. Each format fixes what its columns mean, so these modules name fields directly."""
