"""Results on standard output."""

import json

# Valid inside a JSON string, but many readers end a line at them.
_LINE_BREAKS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


def json_line(record: object) -> str:
    return json.dumps(record, ensure_ascii=False, default=str).translate(_LINE_BREAKS)
