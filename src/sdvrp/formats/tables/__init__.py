"""Tables as people save them: delimited text and workbooks, their headers, numbers and dates.

A folder reads each kind of table. They import these modules and the top of `formats`.
"""
