"""Changing a copy of the tables as a forger would, with the manifest kept in step."""

import hashlib
import json


def replace(tables, path, content):
    (tables / path).write_bytes(content)
    manifest = json.loads((tables / "manifest.json").read_bytes())
    manifest["files"].setdefault(path, {})["sha256"] = hashlib.sha256(content).hexdigest()
    (tables / "manifest.json").write_text(json.dumps(manifest))


def edit(tables, path, change):
    document = json.loads((tables / path).read_bytes())
    change(document)
    replace(tables, path, json.dumps(document).encode())


def setting(*path, to):
    def change(document):
        for key in path[:-1]:
            document = document[key]
        document[path[-1]] = to

    return change
