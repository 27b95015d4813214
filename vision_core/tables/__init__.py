"""The one reader of tables, as people and spreadsheets save them.

table = read_table("cameras.csv", [Column("camera", str), Column("width", int)])
table["width"], table.place(0)
"""

from vision_core.tables.columns import Column
from vision_core.tables.reader import Table, read_table
from vision_core.tables.writer import write_table

__all__ = ["Column", "Table", "read_table", "write_table"]
