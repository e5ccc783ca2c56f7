"""What would change an answer: the tornado, a curve and a map, for any page."""
