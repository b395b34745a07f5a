"""What the names in a header say about their columns."""

import re

_THING = "(?:node|vertex|id|name|label)"
# An end's column is called by a role (`from_id`), a suffix (`node1`) or a name of its own (`u`).
SOURCE = re.compile(
    f"{_THING}*(?:source|src|from|origin|sender){_THING}*"
    f"|(?:{_THING}+|protein|gene)(?:1|a|i|u|start)"
    "|u|i|v1|row|start|var1"
)
TARGET = re.compile(
    f"{_THING}*(?:target|tgt|dst|dest|destination|to|receiver|recipient){_THING}*"
    f"|(?:{_THING}+|protein|gene)(?:2|b|j|v|end)"
    "|v|j|v2|col|end|var2"
)
ANY_END = re.compile("source|target|from|to")
WEIGHT = re.compile("(edge)?weights?|w|wt|combinedscore")
NOT_WEIGHT = re.compile(
    "|(edge|row)?(id|index|key|no|label|type)|unnamed0|t|ts|year|.*(time|date).*"
)

# Nouns in one string may well name the same things.
_PEOPLE = """user person people customer client member author actor student teacher reviewer voter
    reader viewer buyer seller editor player employee director inventor investor legislator senator
    patient woman women artist listener developer account visitor participant researcher"""
_VERTICES = "node vertex vertices"
_GROUPS = "edge hyperedge simplex group set team club committee board community cluster"
_KINDS = [
    _PEOPLE,
    _VERTICES,
    _GROUPS,
    "item product movie film book isbn song track album game app video asin anime joke business",
    "paper article document doc publication page post patent question thread",
    "gene protein target",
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
_KIND_OF = {noun: kind for kind in _KINDS for noun in kind.split() if noun != "target"}
# Words for the two ends of a relation among things of one kind.
_ROLES = re.compile(
    "source|target|src|dst|from|^to|friend|follow|parent|child|cit(ing|ed|er)|^pre|^post|head|tail"
    "|winner|loser|sender|receiver|caller|callee|ego|alter|neighbo|partner|contact|other|regulat"
    "|predator|prey|consumer|resource|home|away|trust|rate[re]|bait|left|right|first|second|^in|^out"
    "|origin|dest|start|end$|import|export|lender|borrower|manager|advis|peer|related|similar|^co"
)
_IDENTIFIER = re.compile("(id|idx|index|name|no|number|code|key)s?$")


def plain(name: str) -> str:
    """Without case, punctuation or a unit in brackets."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", name.casefold())


def matching(pattern: re.Pattern[str], names: list[str]) -> list[int]:
    return [i for i, name in enumerate(names) if pattern.fullmatch(plain(name))]


def names_ends(fields: list[str]) -> bool:
    return bool(matching(SOURCE, fields) and matching(TARGET, fields))


def _noun(name: str) -> str:
    return _IDENTIFIER.sub("", plain(name))


def _kind(name: str) -> str | None:
    noun = _noun(name)
    return _KIND_OF.get(plain(name)) or _KIND_OF.get(noun) or _KIND_OF.get(noun.removesuffix("s"))


def names_two_kinds(first: str, second: str) -> bool:
    """Such as `user` and `movie_id`: by known nouns, or by the ids of two unlike things."""
    kinds = _kind(first), _kind(second)
    if all(kinds):
        return kinds[0] != kinds[1]
    are_ids = all(_IDENTIFIER.search(plain(name)) for name in (first, second))
    return are_ids and may_name_two_kinds(first, second)


def may_name_two_kinds(first: str, second: str) -> bool:
    """Two words that have no stem in common, and of which neither is a role."""
    one, other = (_noun(name).strip("0123456789") for name in (first, second))
    if min(len(one), len(other)) < 3 or names_ends([first, second]):
        return False
    if _kind(first) and _kind(second):
        return _kind(first) != _kind(second)
    shares_stem = one[:4] in other or other[:4] in one or one[-4:] == other[-4:]
    return not shares_stem and not any(_ROLES.search(noun) for noun in (one, other))


def is_vertex_first(first: str, second: str) -> bool:
    """In incidence pairs, which usually have the hyperedge first."""
    ranks = [{_VERTICES: 0, _PEOPLE: 1, _GROUPS: 3}.get(_kind(x) or "", 2) for x in (first, second)]
    return ranks[0] < ranks[1]
