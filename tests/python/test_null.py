"""Calls every function in the public headers with NULL for each pointer in turn, and for all.

The other arguments are real objects where it knows how to make them, or else zeroed memory.
"""

import ctypes
import os
import pathlib
import re
import sys

os.environ["OMP_NUM_THREADS"] = "1"  # OpenMP's threads do not survive a fork
LIBRARY = ctypes.CDLL(str(pathlib.Path(sys.argv[1]).parent / "libpolywg.so"))
HEADERS = pathlib.Path(os.environ["POLYWG_ROOT"], "include/polywg").glob("*.h")
CODE = re.sub(r"/\*.*?\*/", "", "".join(path.read_text() for path in HEADERS), flags=re.S)

FUNCTIONS = re.findall(r"^PWG_API ([^(;]*?)(\w+)\(([^;]*)\);", CODE, re.M)
CALLBACK_TYPES = set(re.findall(r"typedef [^;(]*\(\*(\w+)\)", CODE))
OPAQUE_TYPES = {"lua_State", *re.findall(r"typedef struct (\w+) \1;", CODE)}
TEXTS = {"cells": b"triangle", "solver": b"direct", "text": b"x", "path": b"null.vtk"}
CALLBACK = ctypes.CFUNCTYPE(ctypes.c_int)(lambda: 0)
ERR_ARGUMENT = 2


def make(function, *arguments):
    made = ctypes.c_void_p()
    assert getattr(LIBRARY, function)(*arguments, ctypes.byref(made)) == 0, function
    return made


def make_objects():
    corners = (ctypes.c_double * 2)(0, 0), (ctypes.c_double * 2)(1, 1)
    mesh = make("pwg_mesh_rectangle", (ctypes.c_int32 * 2)(2, 2), b"triangle", *corners)
    space, problem = make("pwg_space_create", mesh, 0), make("pwg_problem_create")
    system = make("pwg_system_assemble", space, problem)
    return {
        "pwg_mesh": mesh,
        "pwg_space": space,
        "pwg_problem": problem,
        "pwg_system": system,
        "pwg_solution": make("pwg_system_solve", system, problem, None),
        "pwg_datum": make("pwg_datum_expression", b"x"),
        "pwg_domain": make("pwg_domain_rectangle", *corners, None),
        "pwg_lambda": make("pwg_space_lambda", space, 0),
    }


OBJECTS = make_objects()


def argument_for(parameter):
    """A value for the parameter, and whether it is a pointer."""
    kind, *_, name = re.findall(r"\b(?!const\b|struct\b)[A-Za-z]\w*", parameter.split("[")[0])
    depth = parameter.count("*") + parameter.count("[")
    if kind in CALLBACK_TYPES:
        return CALLBACK, True
    if depth == 0:
        return ctypes.c_double(1) if kind == "double" else 2 if name == "dim" else 1, False
    if kind == "char":
        text = TEXTS.get(name, b"left")
        return text if depth == 1 else (ctypes.c_char_p * 1)(text), True
    if kind in OPAQUE_TYPES and depth == 1:
        return OBJECTS.get(kind), True
    if kind in OBJECTS:
        return (ctypes.c_void_p * 9)(*[OBJECTS[kind]] * 9), True
    return ctypes.create_string_buffer(4096), True


def outcome(name, arguments):
    """The low bits of the result of the call, in a process of its own; or minus a signal."""
    if (child := os.fork()) == 0:
        result = 127
        try:
            result = getattr(LIBRARY, name)(*arguments) & 127
        finally:
            os._exit(result)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def faults_of(result, name, parameters):
    pairs = [argument_for(parameter) for parameter in parameters]
    for i, (_, is_pointer) in enumerate(pairs):
        arguments = [None if j == i else value for j, (value, _) in enumerate(pairs)]
        if is_pointer and outcome(name, arguments) < 0:
            yield f"{name} crashes on NULL for '{parameters[i].strip()}'"
    status = outcome(name, [None if is_pointer else value for value, is_pointer in pairs])
    must_refuse = result.strip() == "pwg_status" and any(is_pointer for _, is_pointer in pairs)
    if status < 0 or (must_refuse and status != ERR_ARGUMENT):
        yield f"{name} gives {status} when all its pointers are NULL"


# The first is Lua's to call, the second returns the status that it is given, and for the third NULL
# means that nothing has failed.
faults = [
    fault
    for result, name, parameters in FUNCTIONS
    if name not in ("luaopen_polywg", "pwg_error_set", "pwg_cluster_leave") and parameters != "void"
    for fault in faults_of(result, name, parameters.split(","))
]
print(f"{len(FUNCTIONS)} functions")
assert len(FUNCTIONS) == len(re.findall("^PWG_API ", CODE, re.M))
sys.exit("\n".join(faults) or 0)
