"""What sounding rigs write, as plain records that know their lines and their faults."""
