"""The steps put together: on a submission, or on the examples inside rules."""
