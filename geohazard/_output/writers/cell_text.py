"""One cell as text. Nothing here needs pandas."""

import datetime
import json
import math
from typing import Any


def is_null(cell: Any) -> bool:
    if cell is None or type(cell) is float:
        return cell is None or math.isnan(cell)
    return type(cell).__name__ in ("NAType", "NaTType")


def as_text(cell: Any) -> str | None:
    if is_null(cell):
        return None
    if isinstance(cell, bool | dict | list):
        return json.dumps(cell, ensure_ascii=False, default=str)
    if isinstance(cell, datetime.date | datetime.time):
        return cell.isoformat()
    return cell.hex() if isinstance(cell, bytes) else str(cell).encode(errors="replace").decode()
