"""A release's surface as text, and the changes to it that would break a caller.

A line is `NAME: TRAIT VALUE; TRAIT VALUE`, and ` > ` in a name leads from a thing to its part.
"""

from pathlib import Path

FOLDER = Path(__file__).parent
RELEASES = sorted(path.parent for path in FOLDER.glob("*/python.txt"))
PART, OR = " > ", " | "
# These narrow what a caller may send, so they may go but not come.
_LIMITS = ("required", "min", "max")


def write(surface):
    lines = []
    for name, traits in surface.items():
        listed = "; ".join(f"{trait} {value}".strip() for trait, value in traits.items())
        lines.append(f"{name}: {listed}\n" if listed else f"{name}\n")
    return "".join(lines)


def read(text):
    surface = {}
    for line in text.splitlines():
        name, _, listed = line.partition(": ")
        surface[name] = dict(each.partition(" ")[::2] for each in listed.split("; ") if each)
    return surface


def breaks(released, today):
    """A sentence for each thing that worked with the release, and no longer would."""
    found = []
    for name, old in released.items():
        if name not in today:
            found.append(f"{name} is gone")
            continue
        new = today[name]
        for trait in old | new:
            if fault := _fault(trait, old.get(trait), new.get(trait)):
                found.append(f"{name}: {fault}")
    for name, new in today.items():
        if "required" in new and name not in released and name.rpartition(PART)[0] in released:
            found.append(f"{name} is new and required")
    return found


def _fault(trait, old, new):
    if old is None:
        return f"now has `{f'{trait} {new}'.strip()}`" if trait in _LIMITS else None
    if new is None:
        return None if trait in _LIMITS else f"no longer has `{f'{trait} {old}'.strip()}`"
    if trait == "call":
        return _call_fault(old, new)
    before, now = set(old.split(OR)), set(new.split(OR))
    match trait:
        case "takes" | "has":
            lost = sorted(before - now)
            return f"no longer {trait} {', '.join(lost)}" if lost else None
        case "gives":
            # One more word to choose from is an addition. One more type, such as null, is not.
            kept = before <= now and all(each.startswith('"') for each in now - before)
        case "min":
            kept = float(new) <= float(old)
        case "max":
            kept = float(new) >= float(old)
        case _:
            kept = old == new
    return None if kept else f"{trait} {old} became {new}"


def _call_fault(old, new):
    (old_order, before), (new_order, now) = _parameters(old), _parameters(new)
    for name, default in before.items():
        if name not in now:
            return f"{name} is gone"
        if default and now[name] != default:
            return f"the default of {name} was {default}, and is {now[name] or 'gone'}"
    for name, default in now.items():
        if name not in before and not default and not name.startswith("*"):
            return f"{name} is new and required"
    if new_order[: len(old_order)] != old_order:
        return f"the order was {', '.join(old_order)}, and is {', '.join(new_order)}"
    return None


def _parameters(signature):
    """The names that may be given by position, and each name's default."""
    order, defaults, by_position = [], {}, True
    for parameter in filter(None, signature[1:-1].split(", ")):
        name, _, default = parameter.partition("=")
        if name != "*":
            defaults[name] = default
        if by_position and name != "*" and not name.startswith("**"):
            order.append(name)
        by_position &= not name.startswith("*")
    return order, defaults
