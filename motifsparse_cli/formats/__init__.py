"""Files in and out.

format_table.py holds the table of formats, and each row names a module in graphs/ or hypergraphs/.

    reading   read.py: source.py (bytes to text), the format's reader, validation.py
    writing   write.py: the format's writer, output.py (whole or not at all)
"""
