"""Results as files: tables, pictures and the country brief."""
