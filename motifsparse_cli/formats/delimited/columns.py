"""Works out which of an edge list's columns hold what, from its first rows."""

import re
from dataclasses import dataclass, field

from motifsparse_cli.errors import InputError, advice, option
from motifsparse_cli.formats.attributes import BIPARTITE, EDGE_COLUMNS, ORIGINAL_WEIGHT, place_of
from motifsparse_cli.formats.delimited.column_names import (
    COUNT,
    IGNORED,
    NO_VERTEX,
    NOT_WEIGHT,
    WEIGHT,
    end_columns,
    matching,
    role,
)
from motifsparse_cli.formats.delimited.dialect import (
    OUR_ROW,
    Dialect,
    Row,
    attribute,
    delimiter_name,
    sample_rows,
    unguard,
    usual_width,
)
from motifsparse_cli.formats.delimited.header import counted_edges, find_header
from motifsparse_cli.formats.delimited.lookalikes import (
    TIME,
    check_brackets,
    check_matrix,
    check_unnamed,
    column,
    is_running,
    lenient_with_our_own,
    looks_like_references,
    looks_like_times,
)
from motifsparse_cli.formats.delimited.numbers import is_number, is_numeric
from motifsparse_cli.formats.directions import tells_direction
from motifsparse_cli.formats.source import Source
from motifsparse_cli.words import quoted


@dataclass(frozen=True)
class Layout:
    dialect: Dialect
    top: int  # the edges stand below this line
    words: list[str]  # a header's, which may be repeated where files were joined
    ends: tuple[int, int]  # the columns of the two labels
    weight: int | None
    width: int | None  # the most fields a row may have
    key: str | None = None  # the weight's name in an attribute dict
    names: tuple[str, ...] = ()  # of the two labels' columns, if they have any
    promised: set[int] = field(default_factory=set)  # see counted_edges
    direction: int | None = None  # the column that says whether a row is an arc
    sides: int | None = None  # the column that says that the graph is bipartite
    types: int | None = None  # the column of the edges' types

    @property
    def used(self) -> list[int]:
        """The columns that are no mere attributes, those of the labels first."""
        others = self.weight, self.direction, self.sides
        return [*self.ends, *(at for at in others if at is not None)]

    @property
    def is_csv(self) -> bool:
        """There, `'=x` and `=x` are the same text."""
        return self.dialect.delimiter in ",;"


def find_layout(source: Source) -> Layout:
    options = source.options
    sample = sample_rows(source, options.delimiter)
    dialect, rows = sample
    if not source.is_table:
        source.note(f"{delimiter_name(dialect.delimiter)}-separated")
    is_guessed = not (options.columns or options.edge_type or dialect.attributes)
    if is_guessed and rows and not options.format:
        with lenient_with_our_own(source):
            check_matrix(source, rows)
    top, names = find_header(source, sample)
    words = [] if all(map(is_number, filter(None, names))) else names
    body = [row for row in rows if row.line > top]
    if not body:
        raise source.error("there are no edges in it")
    if dialect.delimiter != "\t" and not (options.delimiter or options.columns or names):
        check_brackets(source, body)

    # NetworkX's two labels and a dict.
    if dialect.attributes:
        key = options.weight_name or "weight"
        weighted = not options.unweighted and any(attribute(row.fields[-1], key) for row in body)
        source.note(f"weights from the attribute {quoted(key)}" if weighted else "unweighted")
        return Layout(dialect, top, words, (0, 1), 2 if weighted else None, width=3, key=key)

    # The columns of the two labels, and perhaps of the weight.
    is_ours = names[:4] == [*EDGE_COLUMNS, ORIGINAL_WEIGHT]  # any name may follow
    types = _type_column(source, names)
    if options.columns:
        columns = _chosen(source, options.columns, names)
    elif is_ours:
        columns = [0, 1, 2]
    elif words or names[:1] == [""]:
        idle = ["type" if at == types else name for at, name in enumerate(names)]
        columns = _by_name(source, idle, body, top)
    else:
        if not options.format and types is None:
            with lenient_with_our_own(source):
                check_unnamed(source, body)
        columns = _by_position(source, body, types)
    weight = columns[2] if len(columns) > 2 and not options.unweighted else None
    if types in (*columns[:2], weight) and types is not None:
        raise source.error(f"{option('edge_type')} names the column of an end, or of the weights")
    _describe(source, columns, weight, names, body)
    width = None if options.columns and not words else len(words) or usual_width(body)
    ends = columns[0], columns[1]
    named = tuple(names[end] for end in ends) if words and max(ends) < len(names) else ()
    promised = counted_edges(rows) if not top and options.header is None else set()

    # What further columns say of the graph. In our own files, a direction is only an attribute.
    others = {
        at: (names[at] if at < len(names) else "", column(body, at))
        for at in range(max(len(row.fields) for row in body))
        if at not in (*columns, types)
    }
    direction = next((at for at in others if tells_direction(*others[at])), None)
    sides = next((at for at in others if _tells_sides(*others[at])), None)
    stated = None if is_ours else direction, sides
    return Layout(dialect, top, words, ends, weight, width, None, named, promised, *stated, types)


def _type_column(source: Source, names: list[str]) -> int | None:
    """A number is the original's. In a sparsifier, that column may well hold the weights."""
    name = source.options.edge_type
    if not name:
        return None
    at = place_of(list(map(unguard, names)), name)
    if at is None and re.fullmatch(r"[1-9][0-9]{0,5}", name):
        at = int(name) - 1
    is_weight = at in matching(WEIGHT, names) or (at == 2 and re.match(OUR_ROW, source.data))
    return None if is_weight and source.options.is_sparsifier else at


def _tells_sides(name: str, texts: list[str]) -> bool:
    return name.lower() == BIPARTITE and {text.lower() for text in texts} == {"true"}


def _chosen(source: Source, choice: str, names: list[str]) -> list[int]:
    known = [name.casefold() for name in names]
    columns = []
    for part in map(str.strip, choice.split(",")):
        if re.fullmatch(r"0*[1-9][0-9]{0,5}", part):
            columns.append(int(part) - 1)
        elif part.casefold() in known:
            columns.append(known.index(part.casefold()))
        else:
            raise source.error(
                f"{option('columns')} names {quoted(part)}, which is neither in the header "
                "nor a column number (they start at 1)"
            )
    if len(set(columns)) != len(columns) or len(columns) not in (2, 3):
        raise InputError(
            f"{option('columns')} takes two or three different columns: source,target[,weight]"
        )
    return columns


def _by_name(source: Source, names: list[str], body: list[Row], line: int) -> list[int]:
    ends = end_columns(names) or _ends_by_place(source, names, line)
    weights = matching(WEIGHT, names) or _unnamed_weights(names, body, ends)
    if len(ends) != 2 or (len(weights) > 1 and not source.options.unweighted):
        raise source.error(
            f"cannot tell which of the columns {quoted(', '.join(names), 80)} to read; name them "
            f"with {option('columns', 'SOURCE,TARGET[,WEIGHT]')}",
            line,
        )
    return ends + weights[:1]


def _ends_by_place(source: Source, names: list[str], line: int) -> list[int]:
    """The first two with other names, unless there are more than the ends and a weight."""
    weights = matching(WEIGHT, names)
    idle = matching(IGNORED, names) + weights if len(names) > 2 else []
    others = [i for i in range(len(names)) if i not in idle]
    if not 2 <= len(others) <= (2 if weights else 3):
        return []
    first, second = others[:2]
    roles = role(names[first]), role(names[second])
    is_turned = roles in (("target", None), (None, "source"))
    is_apart = is_turned and any(first < at < second for at in weights)
    lacks_vertex = matching(NO_VERTEX, [names[first], names[second]])
    if is_apart or (lacks_vertex and (any(roles) or weights)):
        raise source.error(
            f"the header {quoted(', '.join(names), 80)} names only one vertex of each edge; if the "
            f"other is there, name both with {option('columns', 'SOURCE,TARGET[,WEIGHT]')}",
            line,
        )
    return [second, first] if is_turned else [first, second]


def _unnamed_weights(names: list[str], body: list[Row], ends: list[int]) -> list[int]:
    """The columns of numbers that nothing shows to be something else."""
    start = min(ends, default=0)
    idle = [i for i in matching(IGNORED, names) if names[i] or i < start]
    idle += ends + matching(NOT_WEIGHT, names)
    numbers = [
        i
        for i in range(len(names))
        if i not in idle and is_numeric(body, i) and not tells_direction(names[i], column(body, i))
    ]
    numbers = [i for i in numbers if i > start or not is_running(column(body, i))]
    return [i for i in numbers if i in matching(COUNT, names)] or numbers


def _by_position(source: Source, body: list[Row], types: int | None) -> list[int]:
    width = usual_width(body)
    filled = sorted({i for row in body for i, field in enumerate(row.fields[:width]) if field})
    filled = [at for at in filled if at != types]
    is_konect = re.match(rb"% *(a?sym|bip)", source.data)  # whose fourth column is a time
    if len(filled) == 4 and (is_konect or _all_match(TIME, body, filled[3])):
        return filled[:3]
    if len(body) == 2 and len(filled) > 3:
        raise source.error(
            f"{len(body)} rows of {len(filled)} columns; if the sources are in one row and the "
            "targets in the next, transpose the table; if each row is an edge, say which columns "
            f"to read, such as {option('columns', '1,2,3')}",
            body[0].line,
        )
    if len(filled) > 3:
        raise source.error(
            f"{len(filled)} columns and no header; say which hold the source, target and weight "
            f"with {option('columns')}, such as {option('columns', '1,2,3')} or "
            f"{option('columns', '2,3')}; a matrix needs {option('format', 'matrix')}, and lists "
            f"of neighbours {option('format', 'adjlist')}",
            next(row.line for row in body if len(row.fields) == width),
        )
    return filled if len(filled) > 1 else [0, 1]


def _all_match(pattern: re.Pattern[str], rows: list[Row], at: int) -> bool:
    return all(at < len(row.fields) and pattern.fullmatch(row.fields[at]) for row in rows)


def _describe(
    source: Source, columns: list[int], weight: int | None, names: list[str], body: list[Row]
) -> None:
    """Say which columns are read."""

    def title(at: int) -> str:
        return quoted(names[at]) if at < len(names) else str(at + 1)

    if source.options.directed and any(names):
        source.note(f"arcs from {title(columns[0])} to {title(columns[1])}")
    elif columns[:2] != [0, 1]:
        source.note(f"labels in columns {title(columns[0])} and {title(columns[1])}")
    without = "weights ignored" if len(columns) > 2 else "unweighted"
    source.note(without if weight is None else f"weights in column {title(weight)}")
    if source.options.columns:
        return
    if len(columns) == 2 and is_numeric(body, 1) and all("," in row.fields[0] for row in body):
        source.warn(
            "each line was read as an edge from a list to a number"
            + advice(f"; if they are weighted hyperedges, that needs {option('hypergraph')}")
        )
    if weight is None or weight in matching(COUNT, names):
        return
    # Our own output has no header, and long numbers once it is scaled to whole ones.
    is_weight = weight in matching(WEIGHT, names) or (not names and re.match(OUR_ROW, source.data))
    if looks_like_times(body, (columns[0], columns[1]), weight):
        likeness = "times"
    elif not is_weight and looks_like_references(column(body, weight)):
        likeness = "reference numbers"
    else:
        return
    source.warn(
        f"column {title(weight)} was read as weights but looks like {likeness}; "
        f"{option('unweighted')} ignores it"
    )
