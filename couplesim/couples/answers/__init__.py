"""The figures by which scenarios are compared: one module a page."""
