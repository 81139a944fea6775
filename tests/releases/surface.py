"""What today's code offers to programs, in the form of `records`.

Each kind takes the names in a release's record, since some things can be asked for but not listed.
"""

import dataclasses
import inspect
import itertools
import json
import os
import re
from enum import Enum
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Literal, get_args, get_origin
from unittest.mock import patch

import typer
from fastapi.routing import iter_route_contexts
from pydantic import TypeAdapter

import solver
from solver.registry import PLANNERS, get_planner
from tests.releases import product
from tests.releases.records import OR, PART

# The docs offer these, beside what the packages export.
_DOCUMENTED = (
    "solver.errors",
    "solver.planner",
    "solver.registry",
    "solver.tables.cells",
    "solver.tables.kinds",
    "solver.tables.reader",
)
# For the parts of an address whose type does not say what they may be.
_EXAMPLES = {
    "code": ["ja"],
    "planner": [name for name in PLANNERS if name != "crew"],
    "purpose": ["crew-case"],
    "secret": ["secret"],
    "table": ["stations"],
}
_BOUNDS = {
    "min": ("minimum", "exclusiveMinimum", "minLength", "minItems"),
    "max": ("maximum", "exclusiveMaximum", "maxLength", "maxItems"),
}

_application = cache(product.application)


def pages(released=()):
    """By concrete address, so that routes may be merged and their parameters renamed."""
    routes = [r for r in iter_route_contexts(_application().routes) if hasattr(r, "dependant")]
    asked = [f"{m} {path}" for r in routes for path in _addresses(r) for m in sorted(r.methods)]
    surface = {}
    for name in sorted({*asked, *released}, key=lambda name: name.split()[::-1]):
        method, path = name.split()
        # As in the router, the first that matches answers, even if it then refuses the address.
        route = next((r for r in routes if method in r.methods and r.path_regex.match(path)), None)
        if route and _accepts(route, path) and not path.startswith("/api/"):
            query = _fields(route.dependant, "query_params")
            needed = [key for key, field in query.items() if field.field_info.is_required()]
            surface[name] = _traits(takes=OR.join(sorted(query)), required=OR.join(needed))
    return surface


def _fields(dependant, place):
    found = {}
    for field in getattr(dependant, place):
        model = getattr(field.field_info.annotation, "model_fields", None)
        if model is None:
            found[field.alias] = field
        for name, info in (model or {}).items():
            found[info.alias or name] = dataclasses.replace(field, field_info=info, name=name)
    for inner in dependant.dependencies:
        found |= _fields(inner, place)
    return found


def _addresses(route):
    choices = {name: ["1"] for name in route.param_convertors}
    for name, field in _fields(route.dependant, "path_params").items():
        schema = TypeAdapter(field.field_info.annotation).json_schema()
        choices[name] = schema.get("enum") or _EXAMPLES.get(name, ["1"])
    for values in itertools.product(*choices.values()):
        yield route.path_format.format(**dict(zip(choices, values, strict=True)))


def _accepts(route, path):
    given = route.path_regex.match(path).groupdict()
    fields = _fields(route.dependant, "path_params")
    return not any(field.validate(given[name])[1] for name, field in fields.items())


def api(_released=()):
    described = _application().openapi()
    schemas, surface, bodies = described["components"]["schemas"], {}, []
    for path, operations in described["paths"].items():
        for method, operation in operations.items():
            name = operation["operationId"]
            surface[name] = {"at": f"{method.upper()} {path}"}
            for each in operation.get("parameters", ()):
                part = f"{name}{PART}{each['in']} {each['name']}"
                surface[part] = _input(each["schema"], each.get("required"))
            body = operation.get("requestBody", {})
            bodies.append(body)
            for media, content in body.get("content", {}).items():
                part = f"{name}{PART}body {media}"
                surface[part] = _input(content["schema"], body.get("required"))
            for status, response in operation["responses"].items():
                contents = response.get("content", {}).items()
                gives = (f"{media} {_type(each.get('schema', {}))}" for media, each in contents)
                surface[f"{name}{PART}{status}"] = _traits(gives=OR.join(gives))
    sent = _referred_to(bodies, schemas)
    for name, schema in schemas.items():
        surface[name] = {} if "properties" in schema else {"has": _type(schema)}
        for key, field in schema.get("properties", {}).items():
            required = key in schema.get("required", ())
            traits = _traits(gives=_type(field), always=required)
            surface[f"{name}{PART}{key}"] = _input(field, required) if name in sent else traits
    return surface


def _referred_to(part, schemas):
    names = set(re.findall(r'#/components/schemas/([^"]+)', json.dumps(part)))
    return names.union(*(_referred_to(schemas[name], schemas) for name in names))


def _input(schema, required):
    traits = _traits(takes=_type(schema), required=bool(required))
    if "default" in schema:
        traits["default"] = json.dumps(schema["default"])
    for option, (trait, keys) in itertools.product(schema.get("anyOf", [schema]), _BOUNDS.items()):
        for key in option.keys() & keys:
            traits[trait] = f"{option[key]:.12g}"
    return traits


def _type(schema):
    if "$ref" in schema:
        return schema["$ref"].rpartition("/")[2]
    if "anyOf" in schema:
        return OR.join(map(_type, schema["anyOf"]))
    if "enum" in schema or "const" in schema:
        return OR.join(map(json.dumps, schema.get("enum") or [schema["const"]]))
    values = [schema.get("items"), schema.get("additionalProperties")]
    values += schema.get("patternProperties", {}).values()
    if inner := next((each for each in values if isinstance(each, dict)), None):
        return OR.join(f"{schema['type']} of {each}" for each in _type(inner).split(OR))
    return schema.get("format") or schema.get("type", "any")


def shell(_released=()):
    return dict(_command("kouro", typer.main.get_command(product.cli), None))


def _command(name, command, parent):
    context = command.context_class(command, parent=parent, **command.context_settings)
    yield name, {}
    places = itertools.count(1)
    for each in command.get_params(context):
        traits = _traits(
            takes=_value_of(each),
            required=each.required,
            many=each.multiple or each.nargs != 1,
            default=each.default is not None and not each.required and _shown(each.default),
            min=each.min,
            max=each.max,
        )
        if each.param_type_name == "argument":
            yield f"{name}{PART}argument {next(places)}", traits
        else:
            yield from ((f"{name}{PART}{flag}", traits) for flag in each.opts + each.secondary_opts)
    for word, inner in getattr(command, "commands", {}).items():
        yield from _command(f"{name} {word}", inner, context)


def _value_of(parameter):
    if getattr(parameter, "is_flag", False):
        return "nothing"
    kind = parameter.type_descriptor.annotation
    if get_origin(kind) is Literal:
        return OR.join(get_args(kind))
    (kind,) = get_args(kind) or [kind]
    return OR.join(each.value for each in kind) if issubclass(kind, Enum) else kind.__name__


def settings(_released=()):
    config, surface = product.Settings.model_config, {"environment": {}}
    schemas = product.Settings.model_json_schema(by_alias=False)["properties"]
    for name, field in product.Settings.model_fields.items():
        traits = _input(schemas[name], field.is_required())
        if field.default_factory:
            with patch.dict(os.environ, XDG_DATA_HOME=""):
                default = field.default_factory()
            traits["default"] = str(default) if isinstance(default, Path) else "by the machine"
        variable = field.validation_alias or config["env_prefix"] + name
        surface[f"environment{PART}{variable.upper()}"] = traits
    return surface


def rules(_released=()):
    return {
        f"{planner}{PART}{name}": _traits(
            default=_shown(rule.default),
            unit=rule.unit.value,
            takes=OR.join(rule.choices),
            per_depot=rule.per_depot,
            min=rule.least if rule.most else None,
            max=rule.most or None,
        )
        for planner in PLANNERS
        for name, rule in get_planner(planner).RULES.items()
    }


def python(released=()):
    """A released name counts wherever it is defined now, as long as it can be imported as then."""
    surface = {}
    for name in sorted({*_offered(), *(name for name in released if PART not in name)}):
        place, _, last = name.rpartition(".")
        try:
            module = import_module(place)
            thing = getattr(module, last)
        except (ImportError, AttributeError):
            continue
        surface[name] = _traits(exported=last in getattr(module, "__all__", ())) | _thing(thing)
        for key, member in _members(thing) if inspect.isclass(thing) else ():
            if callable(member):
                surface[f"{name}{PART}{key}"] = _thing(member)
    return surface


def _offered():
    root = Path(solver.__file__).parent
    for path in root.rglob("__init__.py"):
        # Importing the other packages would load the compiled searches.
        if "__all__" in path.read_text():
            module = import_module(".".join(path.parent.relative_to(root.parent).parts))
            yield from (f"{module.__name__}.{name}" for name in module.__all__)
    for place in _DOCUMENTED:
        source = inspect.getsource(import_module(place))
        for name in re.findall(
            r"^(?:def |class |(?=\w+ = (?!TypeVar)))([A-Za-z]\w*)", source, re.MULTILINE
        ):
            yield f"{place}.{name}"


def _thing(thing):
    if isinstance(thing, str):
        return {"is": _shown(thing)}
    if isinstance(thing, tuple) and all(isinstance(each, str) for each in thing):
        return {"has": OR.join(thing)}
    if inspect.isroutine(thing):
        return {"call": _signature(thing)}
    if not inspect.isclass(thing):
        return {}
    if issubclass(thing, Enum):
        return {"has": OR.join(f"{each.name}={_shown(each.value)}" for each in thing)}
    has = [key for key, member in _members(thing) if not callable(member)]
    if dataclasses.is_dataclass(thing):
        has += (field.name for field in dataclasses.fields(thing) if field.name[0] != "_")
    if issubclass(thing, Exception):
        has += (f"base {base.__name__}" for base in thing.__mro__[1:-2])
    made = inspect.isfunction(thing.__init__) or inspect.isfunction(thing.__new__)
    return _traits(
        call=made and not getattr(thing, "_is_protocol", False) and _signature(thing),
        has=OR.join(sorted(set(has))),
        # Callers unpack a tuple, so it cannot grow.
        length=len(getattr(thing, "_fields", ())) or None,
    )


def _members(kind):
    own = [base for base in kind.__mro__ if base.__module__.startswith("solver.")]
    names = {name for base in own for name in vars(base) if not name.startswith("_")}
    return [(name, getattr(kind, name, None)) for name in sorted(names)]


def _signature(function):
    parts = []
    for each in inspect.signature(function).parameters.values():
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        if each.kind is each.KEYWORD_ONLY and not any(part[0] == "*" for part in parts):
            parts.append("*")
        default = "" if each.default is each.empty else f"={_shown(each.default)}"
        parts.append(f"{stars}{each.name}{default}")
    return f"({', '.join(parts)})"


def _shown(value):
    """The same in every process, and free of the separators of a record."""
    value = value.value if isinstance(value, Enum) else value
    text = json.dumps(value, ensure_ascii=False) if isinstance(value, str) else repr(value)
    return re.sub(r"([,;]) ", r"\1", re.sub(r"<([\w.]+\.)?(.*) at 0x\w+>", r"<\2>", text))


def _traits(**given):
    return {
        trait: "" if value is True else str(value)
        for trait, value in given.items()
        if value is not None and value is not False and value != ""
    }


KINDS = {kind.__name__: kind for kind in (pages, api, shell, settings, rules, python)}
