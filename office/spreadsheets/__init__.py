"""Pure: tables read from and written to CSV and workbooks."""
