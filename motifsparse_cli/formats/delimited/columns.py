"""Works out which columns of an edge list hold what, from its first rows."""

import re
from dataclasses import dataclass

from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.delimited.dialect import usual_width
from motifsparse_cli.formats.delimited.fields import Dialect, Row, attribute
from motifsparse_cli.formats.delimited.header import (
    ANY_END,
    NOT_WEIGHT,
    SOURCE,
    TARGET,
    WEIGHT,
    find_header,
    is_numeric,
    matching,
)
from motifsparse_cli.formats.options import ReadOptions, Remarks
from motifsparse_cli.formats.source import Source
from motifsparse_cli.words import quoted


@dataclass(frozen=True)
class Layout:
    ends: tuple[int, int]  # the columns of the two labels
    weight: int | None
    width: int | None  # the most fields a row may have
    header: Row | None
    key: str | None = None  # the weight's name in an attribute dict


def find_layout(
    source: Source, dialect: Dialect, rows: list[Row], options: ReadOptions, remarks: Remarks
) -> Layout:
    header = find_header(rows, options)
    body = [row for row in rows if header is None or row.line > header.line]
    if not body:
        raise source.error("there are no edges in it")
    width, names = usual_width(body), None
    top = rows[0].fields
    if (
        options.header is None
        and len(top) == 2
        and matching(WEIGHT, top)
        and matching(ANY_END, top)
    ):
        cause = "the header names a weight and only one vertex (if it is an edge, say --no-header)"
        raise source.error(cause, rows[0].line)
    if header:
        # R leaves out the name of its column of row names.
        numbered = width == len(header.fields) + 1 and all(
            len(row.fields) == width and row.fields[0] == str(i) for i, row in enumerate(body, 1)
        )
        names = [""] * numbered + header.fields
        width = len(names)
        above = ", and the title above it" if header is not rows[0] else ""
        remarks.facts.append(f"skipped the header on line {header.line}{above}")
    else:
        remarks.facts.append("no header")
    trusted = dialect.delimiter == "\t" or options.delimiter
    if not trusted and not (options.columns or header):
        _check_brackets(source, body)
    if dialect.attributes:
        key = options.weight_name or "weight"
        named = not options.unweighted and any(attribute(row.fields[-1], key) for row in body)
        remarks.facts.append(f"weights from the attribute {quoted(key)}" if named else "unweighted")
        return Layout((0, 1), 2 if named else None, 3, header, key)
    if options.columns:
        columns = _chosen(source, options.columns, names)
    elif names:
        columns = _by_name(source, names, body, options, header.line if header else None)
    else:
        columns = _by_position(source, body, width)
    weight = columns[2] if len(columns) > 2 and not options.unweighted else None
    _describe(columns, weight, names, body, options, remarks)
    return Layout(
        (columns[0], columns[1]), weight, None if options.columns and not names else width, header
    )


def _check_brackets(source: Source, body: list[Row]) -> None:
    """Tuples and JSON fall apart at their commas into what would pass for labels."""

    def is_torn(row: Row) -> bool:
        labels = row.fields[:2]
        return any(
            x[:1] in "([{" and sum(map(x.count, "([{")) > sum(map(x.count, ")]}")) for x in labels
        )

    if 2 * len(torn := list(filter(is_torn, body))) > len(body):
        raise source.error(
            "a bracket is not closed within its label, as in tuples or JSON; write the labels "
            "with tabs between them, or confirm the separator with --delimiter",
            torn[0].line,
        )


def _chosen(source: Source, text: str, names: list[str] | None) -> list[int]:
    known, columns = [name.casefold() for name in names or []], []
    for part in (part.strip() for part in text.split(",")):
        if re.fullmatch(r"0*[1-9][0-9]{0,5}", part):
            columns.append(int(part) - 1)
        elif part.casefold() in known:
            columns.append(known.index(part.casefold()))
        else:
            raise source.error(
                f"--columns names {quoted(part)}, which is neither in the header "
                "nor a column number (they start at 1)"
            )
    if len(set(columns)) != len(columns) or len(columns) not in (2, 3):
        raise InputError("--columns takes two or three different columns: source,target[,weight]")
    return columns


def _by_name(
    source: Source, names: list[str], body: list[Row], options: ReadOptions, line: int | None
) -> list[int]:
    weights, ignored = matching(WEIGHT, names), matching(NOT_WEIGHT, names)
    ends = matching(SOURCE, names) + matching(TARGET, names)
    if len(ends) != 2:
        rest = [i for i in range(len(names)) if i not in ignored + weights]
        ends = [0, 1] if len(names) == 2 else rest[:2] if len(rest) <= 3 - bool(weights) else []
    if not weights:
        weights = [i for i in range(len(names)) if i not in ends + ignored and is_numeric(body, i)]
    if len(ends) != 2 or (len(weights) > 1 and not options.unweighted):
        raise source.error(
            f"cannot tell which of the columns {quoted(', '.join(names), 80)} to read; name them "
            "with --columns SOURCE,TARGET[,WEIGHT]",
            line,
        )
    return ends + weights[:1]


def _by_position(source: Source, body: list[Row], width: int) -> list[int]:
    filled = [
        i for i in range(width) if any(row.fields[i : i + 1] not in ([], [""]) for row in body)
    ]
    # KONECT's fourth column is a time.
    if len(filled) == 4 and (
        re.match(rb"% *a?sym", source.data) or _looks_like_times(body, filled[3])
    ):
        return filled[:3]
    if len(filled) > 3:
        raise source.error(
            f"{len(filled)} columns and no header; say which hold the source, target and weight "
            "with --columns, such as --columns 1,2,3 or --columns 2,3",
            next(row.line for row in body if len(row.fields) == width),
        )
    return filled if len(filled) > 1 else [0, 1]


def _looks_like_times(rows: list[Row], column: int, years: bool = False) -> bool:
    stamp = re.compile(r"(1\d|[6-9])\d{8}(\d{3})?|\d{4}-\d\d-\d\d.*" + r"|(19|20)\d\d" * years)
    return all(column < len(row.fields) and stamp.fullmatch(row.fields[column]) for row in rows)


def _looks_like_hyperedges(rows: list[Row]) -> bool:
    return is_numeric(rows, 1) and all("," in row.fields[0] for row in rows)


def _describe(
    columns: list[int],
    weight: int | None,
    names: list[str] | None,
    body: list[Row],
    options: ReadOptions,
    remarks: Remarks,
) -> None:
    def title(column: int) -> str:
        return quoted(names[column]) if names and column < len(names) else str(column + 1)

    if columns[:2] != [0, 1]:
        remarks.facts.append(f"labels in columns {title(columns[0])} and {title(columns[1])}")
    without = "weights ignored" if len(columns) > 2 else "unweighted"
    remarks.facts.append(without if weight is None else f"weights in column {title(weight)}")
    if len(columns) == 2 and not options.columns and _looks_like_hyperedges(body):
        remarks.warnings.append(
            "each line was read as an edge from a list to a number; if they are weighted "
            "hyperedges, that needs --hypergraph"
        )
    if weight is not None and not options.columns and _looks_like_times(body, weight, years=True):
        remarks.warnings.append(
            f"column {title(weight)} was read as weights but looks like times; "
            "--unweighted ignores it"
        )
