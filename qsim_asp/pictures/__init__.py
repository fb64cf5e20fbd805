"""All of drawing. `layout/` finds shapes, `drawing/` turns them into SVG and HTML, and sheets.py makes whole files.

Text uses scenery.py and subjects.py too. The rest is large, and only a run that draws imports it.
"""
