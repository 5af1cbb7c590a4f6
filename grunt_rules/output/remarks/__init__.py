"""The numbered list of remarks that an examiner sends to a surveyor, in Word and as a PDF."""
