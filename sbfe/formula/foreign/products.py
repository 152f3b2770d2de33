"""Digital logic's `F(A, B, C) = AB + BC`: a word that is made of declared variables is their product."""

from collections.abc import Set
from dataclasses import replace

from sbfe.formula.reading.lines import Statement, as_statement
from sbfe.formula.reading.tokens import Token

_LONGEST = 64


def with_products(statements: list[Statement]) -> list[Statement]:
    declared = {token.value for statement in statements for token in statement.parameters}
    if len(declared) < 2:
        return statements
    whole = declared | {statement.name.value for statement in statements if statement.name}
    words = {name for statement in statements for name in statement.names} - whole
    factors = {word: parts for word in words if (parts := _factors(word, declared))}
    expanded = [replace(s, body=_body(s.body, factors, declared)) for s in statements]
    # `G = AB` was taken for a comparison of two names.
    return [s if s.name or s.form else as_statement(s.body, False, []) for s in expanded]


def _factors(word: str, declared: Set[str]) -> list[str] | None:
    """The distinct declared names that spell the word, the longest first."""
    tails: dict[int, list[str]] = {len(word): []}
    for start in reversed(range(len(word) if len(word) <= _LONGEST else 0)):
        if end := next((end for end in tails if word[start:end] in declared), None):
            tails[start] = [word[start:end], *tails[end]]
    parts = tails.get(0)
    return parts if parts and len(set(parts)) == len(parts) else None


def _body(tokens: list[Token], factors: dict[str, list[str]], declared: Set[str]) -> list[Token]:
    body: list[Token] = []
    in_table = False
    for token in tokens:
        in_table = token.type == "TABLE" or (in_table and token.type != "BITS")
        if token.type != "NAME" or in_table or not token.is_bare:
            body.append(token)
            continue
        for index, part in enumerate(factors.get(token.value, [token.value])):
            follows_prime = body and body[-1].type == "PRIME" and body[-1].end == token.start
            if index or (follows_prime and part in declared):  # long names cannot just stand side by side
                body.append(Token("TIMES", "*", token.start, token.start, "*"))
            body.append(
                token if part == token.value else Token("NAME", part, token.start, token.end, f'"{part}"')
            )
    return body
