"""The one reader of people's tables. Plain Python; docs/importing.md says what it understands.

grid = read_grid(content)
table = understand(grid, columns, Choices())
table.columns, table.questions  # for a preview
for row_number, values in table.rows(): ...
"""

from anchorsite.tables.choices import Choices, Option, Question
from anchorsite.tables.columns import Column, FileColumn, Quantity
from anchorsite.tables.grid import MOST_BYTES, MOST_ROWS, Grid, TableError
from anchorsite.tables.reading import Reader, read_grid, read_grids
from anchorsite.tables.table import Table, understand
