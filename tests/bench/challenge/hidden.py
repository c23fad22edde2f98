"""Has MiniZinc print every decision variable of a model, since the checker needs them all.

It prints none that has a definition, though `x = [let {var 0..9: s} in s | ...]` leaves x as free
as any other; and if some are marked `add_to_output`, it prints only those.
"""

import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from archive import Instance
from flatten import digest

COMMENT_OR_STRING = re.compile(r'%[^\n]*|/\*.*?\*/|"(?:[^"\\]|\\.)*"', re.DOTALL)
DEFINITION = re.compile(
    r"\s*(?P<array>array\s*\[[^=;]*\]\s*of\s+)?var\s+(?P<type>[^:]*):\s*(?P<name>\w+)[^=]*=(?P<body>.*)",
    re.DOTALL,
)
FREE_VARIABLE = re.compile(r"\bvar\b[^:=]*:\s*\w+\s*[,;}]")


def revealed(instance: Instance, work: Path) -> Instance:
    """The instance, or if it hides variables, a copy in the work directory that does not."""
    model, *data = instance.files
    original = model.read_text(encoding="latin-1")
    text = re.sub(r"::\s*add_to_output\b", "", original)
    if more := copies(original):
        text += "\n" + more
    if text == original:
        return instance
    folder = work / "models" / f"{instance.problem}-{digest([model, Path(__file__)])}"
    if not folder.exists():
        folder.parent.mkdir(parents=True, exist_ok=True)
        draft = Path(tempfile.mkdtemp(dir=folder.parent))
        for file in model.parent.glob("*.mzn*"):  # It may include these.
            shutil.copyfile(file, draft / file.name)
        (draft / model.name).write_text(text, encoding="latin-1")
        with suppress(OSError):  # Another run of the harness was quicker.
            draft.rename(folder)
    return replace(instance, files=(folder / model.name, *data))


def copies(model: str) -> str:
    """Items that give each free variable with a definition an equal one, which has none."""
    text = ""
    for item in items(COMMENT_OR_STRING.sub("", model)):
        found = DEFINITION.match(item)
        if found and FREE_VARIABLE.search(found["body"]):
            name = found["name"]
            cells = f"array1d({name})" if found["array"] else f"[{name}]"
            kind = "int"
            if found["type"].strip() == "bool":
                kind = "bool"
            elif re.match(r"set\b", found["type"]):
                kind = f"set of ub_array({cells})"
            text += f"array[1..length({cells})] of var {kind}: copy_of_{name};\n"
            text += f"constraint copy_of_{name} = {cells};\n"
    return text


def items(text: str) -> Iterator[str]:
    start = depth = 0
    for found in re.finditer(r"[{};]", text):
        depth += {"{": 1, "}": -1, ";": 0}[found[0]]
        if found[0] == ";" and depth == 0:
            yield text[start : found.start()]
            start = found.end()
