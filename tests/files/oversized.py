"""Input past each limit, with the words that its refusal must hold.

`python -m tests.files.oversized` tries them all under a 2 GB memory cap, and prints how long each took.
"""

import base64
import sys
import time
import zlib

from sbfe.files.formats import read_model
from sbfe.files.link import decode_link
from sbfe.files.problem_file import read_problem
from sbfe.files.source import Source
from sbfe.files.table import read_table
from sbfe.formula.reading.parse import parse
from sbfe.model.errors import InputError
from tests.files.workbooks import with_sheet, workbook


def link_of_3_gb():
    packer = zlib.compressobj()
    first, block = (packer.compress(b" " * 10**6) + packer.flush(zlib.Z_FULL_FLUSH) for _ in range(2))
    return base64.urlsafe_b64encode(first + block * 3000).decode()


def edited_workbook(old, new):
    return with_sheet(workbook([("name", "cost"), ("a", 1)]), lambda xml: xml.replace(old, new))


def workbook_with_entities():
    entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(10))
    return edited_workbook(
        b"<worksheet", f'<!DOCTYPE w [<!ENTITY e0 "x">{entities}]><worksheet a="&e10;"'.encode()
    )


CASES = {
    "variables": (parse, lambda: "|".join(f"x{i}" for i in range(2001)), "2,000"),
    "variables, last": (parse, lambda: "a|" * 145_000 + "|".join(f"x{i}" for i in range(2000)), "2,000"),
    "lines": (parse, lambda: "a\n" * 10_001, "10,000"),
    "length": (parse, lambda: "a" + " " * 1_000_000, "1,000,000"),
    "doubled quotes": (parse, lambda: '"' + 'a""' * 30_000, "never closed"),
    "nesting": (parse, lambda: "(" * 201 + "a" + ")" * 201, "200"),
    "digits": (parse, lambda: "9" * 101 + "a >= 1", "100"),
    "product": (parse, lambda: "*".join(["9" * 100] * 2000) + "a >= 1", "100"),
    "denominators": (parse, lambda: "+".join(f"a/{10**99 + i}" for i in range(2000)) + ">1", "1,000"),
    "file": (read_problem, lambda: b" " * 5_000_001, "5 MB"),
    "JSON nesting": (read_problem, lambda: b"[" * 1_000_000, "nested"),
    "exponent": (
        read_problem,
        lambda: '{"formula":"a","variables":[{"name":"a","cost":1e9999999999}]}',
        "100",
    ),
    "elements": (read_model, lambda: [Source("a", b"<opsa-mef>" + b"<a/>" * 1_000_000)], "300,000"),
    "XML nesting": (read_model, lambda: [Source("a", b"<opsa-mef>" + b"<a>" * 1_000_000)], "100"),
    "words": (read_model, lambda: [Source("a.dft", b"T or " + b"a " * 2_000_000)], "300,000"),
    "link": (decode_link, link_of_3_gb, "5 MB"),
    "table": (read_table, lambda: "é" * 2_500_001, "5 MB"),
    "table rows": (read_table, lambda: "name,cost\n" + "a,1\n" * 1_000_000, "10,000"),
    "workbook": (
        read_table,
        lambda: edited_workbook(b"<sheetData>", b" " * 6_000_000 + b"<sheetData>"),
        "5 MB",
    ),
    "workbook entities": (read_table, workbook_with_entities, "not a readable"),
    "workbook gap": (
        read_table,
        lambda: edited_workbook(b'<row r="2"', b'<row r="2000000000"'),
        "too many rows",
    ),
}


def main():
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
    for name, (read, make, _) in CASES.items():
        data, message = make(), "accepted"
        start = time.perf_counter()
        try:
            read(data)
        except InputError as error:
            message = ascii(getattr(error, "reason", str(error)))
        print(f"{name}\t{time.perf_counter() - start:.2f} s\t{message}")


if __name__ == "__main__":
    main()
