"""What is done with any page's scenario: saying what is changed in it, and comparing it with others."""
