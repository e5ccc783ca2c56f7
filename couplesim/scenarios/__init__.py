"""What a user can choose: frozen, validated, and declared once for pages, links, files and flags."""
