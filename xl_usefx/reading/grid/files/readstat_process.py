"""The program that runs pyreadstat, which a damaged file can crash: the file comes in, and its columns go out."""

import io
import pickle
import sys


def main(kind: str, most_cells: int) -> None:
    import pyreadstat

    from xl_usefx.reading.grid.files.calamine_process import cap_memory

    content = sys.stdin.buffer.read()
    cap_memory(2**32 + 100 * len(content))
    read = getattr(pyreadstat, f"read_{kind}")
    _, about = read(io.BytesIO(content), metadataonly=True, output_format="dict")
    height, columns = about.number_rows or 0, []
    if height * len(about.column_names) <= most_cells:
        for name, cells in read(io.BytesIO(content), output_format="dict")[0].items():
            labels = about.variable_value_labels.get(name, {})
            columns.append([labels.get(cell) or cell for cell in cells])
    pickle.dump((height, about.column_names, about.column_labels, columns), sys.stdout.buffer)


if __name__ == "__main__":
    sys.path[:] = sys.argv[3:]
    main(sys.argv[1], int(sys.argv[2]))
