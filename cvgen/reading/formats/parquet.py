"""Read a Parquet file, with the index that pandas may have stored in it."""

from __future__ import annotations

import io

from cvgen.reading.formats.archives import check_unpacked_size
from cvgen.reading.grid import Grid, check_cells, damage_reported, missing_extra
from cvgen.reading.typed_cells import grid_of


def read_parquet(content: bytes, max_cells: int | None) -> Grid:
    try:
        import pandas  # noqa: F401 - pyarrow needs it to restore an index
        import pyarrow.parquet
    except ImportError as error:
        raise missing_extra("a Parquet file", error.name or "pyarrow") from None
    with damage_reported("a Parquet file"):
        about = pyarrow.parquet.read_metadata(io.BytesIO(content))
        groups = [about.row_group(at) for at in range(about.num_row_groups)]
        cells = sum(group.column(at).num_values for group in groups for at in range(group.num_columns))
        check_cells(cells, max_cells)
        check_unpacked_size(max(8 * cells, sum(group.total_byte_size for group in groups)), max_cells)
        # As dictionaries, a long text that fills a column is held once.
        texts = [
            column.path
            for column in map(about.schema.column, range(about.num_columns))
            if column.physical_type == "BYTE_ARRAY"
        ]
        file = pyarrow.parquet.ParquetFile(io.BytesIO(content), read_dictionary=texts)
        return grid_of(file.read(use_threads=False).to_pandas(use_threads=False))
