"""The parts of the pictures. Only render/pictures.py imports them, so that other output starts quickly."""
