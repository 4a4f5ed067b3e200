"""One module per file format. Each turns a file into sheets of numbered rows.

CSV is read by `csv` for rows with quotation marks, and by a plain split for the rest. No encoding detector is used,
since they misread short files.

xlsx, xlsb and ods are read here, as a stream, because the usual libraries lose what a cell means. python-calamine
hides cell formats (per cent, currencies, padding zeros), turns `#DIV/0!` into an empty cell, and takes memory for a
sparse sheet's whole extent. openpyxl gives either formulas or values, so it takes two passes to tell an unsaved
formula from an empty cell. pyxlsb reads neither formats nor merged ranges.

xls is read by xlrd, which keeps cell formats and errors. HTML and XML Spreadsheet 2003 are parsed by lxml.

Workbooks are written by XlsxWriter. The tests write their files with other libraries: openpyxl, xlwt and odfpy.
"""
