"""Shapes, labels and captions as SVG, and the page that plays them."""
