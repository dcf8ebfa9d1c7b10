"""Read a Parquet file, with the index that pandas may have stored in it."""

from __future__ import annotations

import io

from cvgen.reading.formats.archives import check_unpacked_size
from cvgen.reading.grid import Grid, check_cells, damage_reported, missing_extra
from cvgen.reading.options import Options
from cvgen.reading.typed_cells import grid_of

_BATCH_ROWS = 4096


def read_parquet(content: bytes, options: Options) -> Grid:
    max_cells = options.max_cells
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
        # As dictionaries, a long text that fills a column is held once. Delta encodings cannot be read so.
        chunks = [group.column(at) for group in groups for at in range(group.num_columns)]
        texts = {chunk.path_in_schema for chunk in chunks if chunk.physical_type == "BYTE_ARRAY"}
        texts -= {chunk.path_in_schema for chunk in chunks if "DELTA" in " ".join(chunk.encodings)}
        file = pyarrow.parquet.ParquetFile(io.BytesIO(content), read_dictionary=sorted(texts))
        batches, size = [], 0
        for batch in file.iter_batches(_BATCH_ROWS, use_threads=False):
            batches.append(batch)
            size += sum(getattr(column, "indices", column).nbytes for column in batch.columns)
            check_unpacked_size(size, max_cells)
        frame = pyarrow.Table.from_batches(batches, file.schema_arrow).to_pandas(use_threads=False)
    return grid_of(frame)
