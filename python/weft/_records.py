"""Wraps the columns of python/bridge/record_table.hpp in a DataFrame. Columns of numbers are not copied."""

from typing import Any

import numpy as np
import pandas as pd

from weft import _core


def records_frame(columns: list[tuple[str, str, _core._Cells, list[str]]]) -> pd.DataFrame:
    frame = pd.DataFrame({index: _array(*column[1:]) for index, column in enumerate(columns)}, copy=False)
    frame.columns = pd.Index([column[0] for column in columns])  # A model may repeat a name, such as "time".
    return frame


def _array(kind: str, cells: _core._Cells, categories: list[str]) -> Any:
    bits = np.asarray(cells)
    signed = bits.view(np.int64)
    if kind == "real":
        return bits.view(np.float64)
    if kind == "flag":
        return bits.astype(np.bool_)
    if kind == "text":
        return _categorical(signed, categories)
    # As in pandas.read_csv, whole numbers are signed unless one is too large, so differences do not wrap.
    return bits if kind == "whole" and signed.min(initial=0) < 0 else signed


def _categorical(codes: Any, categories: list[str]) -> Any:
    index: Any = pd.Index(categories)
    if not index.is_unique:  # Different texts can become equal when invalid UTF-8 is replaced.
        merged, index = index.factorize()
        codes = merged[codes]
    return pd.Categorical.from_codes(codes, index)
