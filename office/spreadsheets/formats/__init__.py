"""One module per file format. Each turns a file into sheets of numbered rows.

CSV is read by `csv` for rows with quotation marks, and by a plain split for the rest. No encoding detector is used,
since they misread short files.

xlsx and ods are read by `zipfile` and lxml, as a stream, because the usual libraries lose what a cell means.
python-calamine hides per-cent formats, turns `#DIV/0!` into an empty cell, drops leading empty rows, and takes memory
for a sparse sheet's whole extent. openpyxl does not read ods, and gives either formulas or values, so it takes two
passes to tell an unsaved formula from an empty cell.

xls is read by xlrd, which keeps cell formats and errors.

Workbooks are written by XlsxWriter. The tests write their files with other libraries: openpyxl, xlwt and odfpy.
"""
