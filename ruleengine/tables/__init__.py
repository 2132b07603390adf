"""The one reader of tables, for reference data and for replay. It takes files as people save them."""

from ruleengine.tables.columns import read_columns

__all__ = ["read_columns"]
