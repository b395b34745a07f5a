"""What the names in a header say about their columns."""

import re
from collections.abc import Iterator

_THING = "(?:node|vertex|id|name|label)"
# An end's column is called by a role (`from_id`), a suffix (`node1`) or a name of its own (`u`).
_SOURCE = re.compile(
    f"{_THING}*(?:source|src|from|origin|sender){_THING}*"
    f"|{_THING}+(?:1|a|i|u|start)"
    "|u|i|v1|row|start|tf|regulator"
)
_TARGET = re.compile(
    f"{_THING}*(?:target|tgt|dst|dest|destination|to|receiver|recipient){_THING}*"
    f"|{_THING}+(?:2|b|j|v|end)"
    "|v|j|v2|col|end"
)
_WEAK_END = re.compile("row|col|start|end|[uvij]")  # beside better names, these are no ends
_SUFFIXES = ("1", "2"), ("a", "b"), ("i", "j")
# Two names that differ only in such words are an arc's tail and head, as `pre_id` and `post_id`.
# Pairs that are used either way round, such as `predator` and `prey`, stay in the file's order.
_ARROWS = {
    "source|src|from|origin|sender|start": "target tgt dst dest to receiver recipient sink end",
    r"(?<=\w{3})(ing|er|or)": "ed ee",
    "follower": "following",
    "pre": "post",
    "upstream": "downstream",
    "export": "import",
    "lender": "borrower",
    "ego": "alter",
}
_NEURON = re.compile(".*(root|body)id.*")  # FlyWire's and neuPrint's, which list other ids too
WEIGHT = re.compile("(edge)?weights?|w|wt|combinedscore")
COUNT = re.compile("(syn|synapse)?counts?|(n|num)?(syn|synapses)")  # a weight, if none is named
NO_VERTEX = re.compile("(edge)?(weights?|kind|type|sign)")
IGNORED = re.compile(
    "|(edge|row|e|su)?(id|index|key|no|label|type)|unnamed0|t|ts|year|.*(time|date).*"
)
NOT_WEIGHT = re.compile(
    "month|week|day|hour|step|snapshot|layer|relation|community|group|class|category|row|edge"
    "|kind|status|doi|refs?|references?|pubmed.*|.*code|.*(?<!pa)(?<!^b)ids?"
)

# Nouns in one string may well name the same things.
_PEOPLE = """user uid person people customer client member author actor student teacher reviewer
    voter reader viewer buyer seller editor player employee director inventor investor legislator
    senator patient woman women listener developer account visitor participant researcher"""
_VERTICES = "node vertex vertices"
_GROUPS = "edge hyperedge simplex group set team club committee board community cluster"
_KINDS = [
    _PEOPLE,
    _VERTICES,
    _GROUPS,
    "item iid product movie film book isbn song track album game app video asin joke business",
    "paper article document doc publication page post patent question thread",
    "gene protein",
    "artist band",
    "drug compound chemical",
    "disease phenotype symptom",
    "company firm organization institution affiliation employer",
    "plant flower",
    "pollinator insect animal",
    "host",
    "parasite virus pathogen",
    "tag hashtag word term keyword topic category genre",
    "event meeting course bill project repo repository order basket transaction recipe playlist",
    "place location venue site country city",
    "species",
    "ingredient",
    "pathway reaction",
]
_KIND_OF = {noun: kind for kind in _KINDS for noun in kind.split()}
# Words for the two ends of a relation among things of one kind.
_ROLES = re.compile(
    "source|target|src|dst|from|^to|friend|follow|parent|child|cit(ing|ed|er)|^pre|^post|head|tail"
    "|winner|loser|sender|receiver|caller|callee|ego|alter|neighbo|partner|contact|other|regulat"
    "|predator|prey|consumer|resource|home|away|trust|rate[re]|bait|left|right|first|second|^in|^out"
    "|origin|dest|start|end$|import|export|lender|borrower|manager|advis|peer|related|similar|^co"
    "|referenc|opponent|mention|link|repl[yi]"
)
_IDENTIFIER = re.compile("(id|idx|index|name|no|number|code|key)s?$")


def plain(name: str) -> str:
    """Without case, punctuation, a unit in brackets or a type after a colon."""
    return re.sub(r":\w+$|\(.*\)|\[.*\]|[\W_]", "", name.casefold())


def matching(pattern: re.Pattern[str], names: list[str]) -> list[int]:
    return [i for i, name in enumerate(names) if pattern.fullmatch(plain(name))]


def names_ends(fields: list[str]) -> bool:
    return bool(matching(_SOURCE, fields) and matching(_TARGET, fields) or _arrow(fields))


def _arrow(names: list[str]) -> list[int]:
    """The tail's and the head's column, if one such pair comes first or holds ids."""
    idle = matching(IGNORED, names) + matching(WEIGHT, names)
    at = {plain(name): i for i, name in enumerate(names) if i not in idle}
    leading = list(at.values())[:2]
    pairs = {
        (i, at[partner])
        for name, i in at.items()
        for partner, rest in _heads_for(name)
        if partner in at and (_IDENTIFIER.search(rest) or sorted([i, at[partner]]) == leading)
    }
    if len(pairs) > 1:
        pairs = {pair for pair in pairs if pair[0] in matching(_NEURON, names)}
    if len(pairs) != 1:
        return []
    (pair,) = pairs
    return [] if _are_unlike(*(names[i] for i in pair)) else list(pair)


def _heads_for(tail: str) -> Iterator[tuple[str, str]]:
    """The names that a head could have, each with what the two have in common."""
    for tails, heads in _ARROWS.items():
        for word in re.finditer(tails, tail):
            before, after = tail[: word.start()], tail[word.end() :]
            yield from ((before + head + after, before + after) for head in heads.split())


def role(name: str) -> str | None:
    """Whether a name by itself plainly says `source` or `target`."""
    if matching(_WEAK_END, [name]):
        return None
    return (
        "source" if matching(_SOURCE, [name]) else "target" if matching(_TARGET, [name]) else None
    )


def twins(names: list[str]) -> list[tuple[int, int]]:
    """Columns such as `gene1` and `gene2`, or `user_a` and `user_b`."""
    at = {plain(name): i for i, name in enumerate(names)}
    return [
        (i, at[name[:-1] + second])
        for name, i in at.items()
        for first, second in _SUFFIXES
        if len(name) > 3 and name.endswith(first) and name[:-1] + second in at
    ]


def end_columns(names: list[str]) -> list[int]:
    """The source's and the target's, or none, if the names do not single them out."""
    ends = matching(_SOURCE, names) + matching(_TARGET, names)
    strong = [i for i in ends if role(names[i])]
    paired = [i for pair in twins(names) for i in pair]
    return next((x for x in (strong, _arrow(names), ends, paired) if len(x) == 2), [])


def _noun(name: str) -> str:
    return _IDENTIFIER.sub("", plain(name))


def _kind(name: str) -> str | None:
    noun = _noun(name)
    return _KIND_OF.get(plain(name)) or _KIND_OF.get(noun) or _KIND_OF.get(noun.removesuffix("s"))


def _are_unlike(first: str, second: str) -> bool:
    kinds = _kind(first), _kind(second)
    return all(kinds) and kinds[0] != kinds[1]


def names_two_kinds(first: str, second: str) -> bool:
    """Such as `user` and `movie_id`: by known nouns, or by the ids of two unlike things."""
    if (_noun(first), _noun(second)) == ("drug", "target"):
        return True
    if _are_unlike(first, second):
        return True
    are_ids = all(_IDENTIFIER.search(plain(name)) for name in (first, second))
    return are_ids and may_name_two_kinds(first, second)


def may_name_two_kinds(first: str, second: str) -> bool:
    """Two words that have no stem in common, and of which neither is a role."""
    one, other = (_noun(name).strip("0123456789") for name in (first, second))
    if min(len(one), len(other)) < 3 or names_ends([first, second]):
        return False
    shares_stem = one[:4] in other or other[:4] in one or one[-4:] == other[-4:]
    return not shares_stem and not any(_ROLES.search(noun) for noun in (one, other))


def is_vertex_first(first: str, second: str) -> bool:
    """In incidence pairs, which usually have the hyperedge first."""
    ranks = [{_VERTICES: 0, _PEOPLE: 1, _GROUPS: 3}.get(_kind(x) or "", 2) for x in (first, second)]
    return ranks[0] < ranks[1]
