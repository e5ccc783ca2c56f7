"""The Streamlit side: controls, drawing, sharing and the server."""
