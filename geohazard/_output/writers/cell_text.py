"""One cell as text."""

import datetime
import json
import math
from typing import Any

import pandas as pd


def is_null(cell: Any) -> bool:
    if cell is None or type(cell) is float:
        return cell is None or math.isnan(cell)
    return cell is pd.NA or cell is pd.NaT


def as_text(cell: Any) -> str | None:
    if is_null(cell):
        return None
    if isinstance(cell, bool | dict | list):
        return json.dumps(cell, ensure_ascii=False, default=str)
    if isinstance(cell, datetime.date | datetime.time):
        return cell.isoformat()
    return cell.hex() if isinstance(cell, bytes) else str(cell).encode(errors="replace").decode()
