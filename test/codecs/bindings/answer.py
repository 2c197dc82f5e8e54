"""Answers each request on standard input with what the package makes of it, as JSON Lines."""

import json
import sys
from typing import Any

import platter_formats


def answer(request: dict[str, Any]) -> dict[str, Any]:
    name, options = request["name"], request["options"] or None
    kind = platter_formats.structure_named(name)
    if "bytes" in request:
        data = bytes.fromhex(request["bytes"])
        value = platter_formats.decode(name, data, options)
        return {
            "value": value,
            "size": kind.layout.read(data, 0, options)[1],
            "written": platter_formats.encode(name, value, options).hex(),
            "writtenByClass": kind.from_bytes(data, options=options).to_bytes(options).hex(),
        }
    if "value" in request:
        return {"written": platter_formats.encode(name, request["value"], options).hex()}
    return {"written": kind().to_bytes(options).hex()}


for line in sys.stdin:
    try:
        print(json.dumps(answer(json.loads(line))))
    except platter_formats.PlatterError as error:
        print(json.dumps({"refusal": str(error)}))
