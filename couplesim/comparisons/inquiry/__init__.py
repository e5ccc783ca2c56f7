"""What would change each answer: one module a page."""
