"""Results as sentences, charts and tables, for the dashboard and the brief alike."""
