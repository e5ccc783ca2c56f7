"""The ``couplesim`` command."""
