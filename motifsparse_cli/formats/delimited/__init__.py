"""Text in rows and columns.

numbers.py       a field to a weight, and back
dialect.py       a line to its fields, and back; which delimiter and quoting a file uses
columns.py       whether it has a header, and which columns hold what: the Layout
fast_reader.py   a large, plain edge list in that layout
row_writer.py    tables of results
"""
