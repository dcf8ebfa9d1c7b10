"""JSON on standard output."""

import json


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))
