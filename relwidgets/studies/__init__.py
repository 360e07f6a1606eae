"""What a study means: its facts, and every answer, table and figure that follows from them.

Nothing here knows of a widget. The page, the report and the command line all call it.
"""
