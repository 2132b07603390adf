"""`Book.replay`: a frame in, and the same with its answers out."""

from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import polars as pl

from ruleengine.columns import events, outputs
from ruleengine.columns.answerer import Answerer, unused
from ruleengine.columns.extents import certain_dtype
from ruleengine.engine import Engine
from ruleengine.errors import InputError

Frame = TypeVar("Frame", pl.DataFrame, pl.LazyFrame)

# Large enough that Python's share of each step is small, and small enough that a column stays in the cache.
_BLOCK_ROWS = 250_000


def replay(engine: Engine, decision: str, frame: Frame) -> Frame:
    if not isinstance(frame, pl.DataFrame | pl.LazyFrame):
        raise InputError(f"replay takes a Polars DataFrame or LazyFrame, not {type(frame).__name__}", "frame")
    if isinstance(decision, str) and decision in engine.vocabulary.streams:
        return _run(engine, decision, frame)
    answerer, schema = Answerer(engine, decision), frame.collect_schema()
    reads, names = answerer.reads(schema.names()), answerer.names[: answerer.names.index("error") + 1]
    terms = engine.vocabulary.decisions[decision].outputs
    certain = dict(zip(names[1:], (certain_dtype(engine, term, schema) for term in terms), strict=False))
    renamed = {name: unused(name, "input", [*schema, *names]) for name in names if name in schema}
    if isinstance(frame, pl.DataFrame):
        decimals = {name: dtype for name, dtype in certain.items() if dtype.is_decimal()}
        return frame.rename(renamed).hstack(
            _as(_answer(answerer, frame.select(map(frame.get_column, reads)), names), decimals)
        )
    types = {"allowed": pl.Boolean(), **certain, **dict.fromkeys(names[1 + len(terms) :], pl.String())}
    spelled = [term for term, dtype in zip(terms, certain.values(), strict=True) if dtype == pl.String]
    answerer = Answerer(engine, decision, spelled)

    def answer(rows: pl.Series) -> pl.Series:
        return _as(answerer(rows.struct.unnest()).select(names), types).to_struct()

    facts = pl.struct(pl.col(renamed.get(name, name)).alias(name) for name in reads)
    answers = facts.map_batches(answer, pl.Struct(types), is_elementwise=True).alias("allowed")
    return frame.rename(renamed).with_columns(answers).unnest("allowed")


def _answer(answerer: Answerer, frame: pl.DataFrame, names: list[str]) -> pl.DataFrame:
    threads = pl.thread_pool_size()
    if frame.height < _BLOCK_ROWS // 4:
        return answerer(frame).select(names)
    rounds = -(-frame.height // (_BLOCK_ROWS * threads))
    size = max(-(-frame.height // (rounds * threads * 64)) * 64, _BLOCK_ROWS // 8)  # masks start on a whole word
    with ThreadPoolExecutor(threads) as pool:
        blocks = list(pool.map(answerer, frame.iter_slices(size)))
    return pl.DataFrame([outputs.stacked([block[name] for block in blocks]) for name in names])


def _as(answers: pl.DataFrame, types: dict[str, pl.DataType]) -> pl.DataFrame:
    return pl.DataFrame([outputs.converted(column, types.get(column.name, column.dtype)) for column in answers])


def _run(engine: Engine, stream: str, frame: Frame) -> Frame:
    key = engine.vocabulary.streams[stream].key
    for name in ("time", key, "event"):
        if name not in frame.collect_schema():
            raise InputError(f"the frame has no `{name}` column, which every event of `{stream}` needs", name)
    if isinstance(frame, pl.DataFrame):
        return events.run(engine, stream, frame)
    types = {
        name: pl.String() if events.is_unbounded(type) else outputs.usual_dtype(type, as_text=False)
        for name, type in events.record_types(engine, stream).items()
    }
    return frame.map_batches(lambda rows: _as(events.run(engine, stream, rows, True), types), schema=types)
