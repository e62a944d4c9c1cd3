"""How well one year stands for a record, after SERI's evaluation of the first TMY.

Its house shares no code with the buildings of `selection.matched`: a year must not be judged by
the model that it was chosen to please.
"""
