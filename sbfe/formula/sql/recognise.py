"""Which texts are SQL."""

import re

_OPENING = re.compile(
    r"""(?> [\s(\ufeff]++ | (?:--|\#|```)[^\n]*+ | /\*.*?\*/ )*+
    (?P<word> where | select | case | with(?=\s++\S++\s++(?:\S++\s++)??as\b)
        | explain(?=\s++(?:analyze|select)) | delete(?=\s++from\b)
        | update(?=\s++\S++\s++set\b) | create(?=\s++(?:or\s++replace|view|table)\b) )\b
    (?! \s*+ (?: [=:&|^+,<>')] | (?:and|or|xor)\b | \Z ) )""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)


def sql_opening(text: str) -> re.Match[str] | None:
    """Its first word, unless that stands as a variable does.

    >>> [bool(sql_opening(text)) for text in ("-- late\\nSELECT * FROM t", "WHERE a", "case and b")]
    [True, True, False]
    """
    return _OPENING.match(text)
