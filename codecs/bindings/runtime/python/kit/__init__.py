"""The kinds of field from which the structures are declared."""

from .base import DEFAULT, member
from .charset import Charset
from .conversions import Date, Digits, NullIfZero, Octal, PunchedCard, WordViews
from .groups import Area, Group, Raw, Tagged, Tail
from .keywords import (
    Keyword,
    KeywordCall,
    KeywordEntry,
    KeywordList,
    KeywordListEnd,
    KeywordTable,
    Name,
    Number,
    Part,
    Parts,
)
from .layout import Evidence, Structure, structure
from .records import BackLinked, View, WordRecord, WordRecords
from .scalars import Bytes, Code, Content, Flag, Int, Named, Text, TextCode, UInt
from .sequences import Array, FrontCoded, PrefixedList, Repeat
from .system_ten import (
    SystemTenAddress,
    SystemTenInstruction,
    SystemTenPartition,
    SystemTenSigned,
)
from .terms import (
    FromField,
    FromOption,
    Leaving,
    field_is,
    field_is_not,
    option_is,
    option_is_not,
)

__all__ = [
    "DEFAULT",
    "Area",
    "Array",
    "BackLinked",
    "Bytes",
    "Charset",
    "Code",
    "Content",
    "Date",
    "Digits",
    "Evidence",
    "Flag",
    "FromField",
    "FromOption",
    "FrontCoded",
    "Group",
    "Int",
    "Keyword",
    "KeywordCall",
    "KeywordEntry",
    "KeywordList",
    "KeywordListEnd",
    "KeywordTable",
    "Leaving",
    "Name",
    "Named",
    "NullIfZero",
    "Number",
    "Octal",
    "Part",
    "Parts",
    "PrefixedList",
    "PunchedCard",
    "Raw",
    "Repeat",
    "Structure",
    "SystemTenAddress",
    "SystemTenInstruction",
    "SystemTenPartition",
    "SystemTenSigned",
    "Tagged",
    "Tail",
    "Text",
    "TextCode",
    "UInt",
    "View",
    "WordRecord",
    "WordRecords",
    "WordViews",
    "field_is",
    "field_is_not",
    "member",
    "option_is",
    "option_is_not",
    "structure",
]
