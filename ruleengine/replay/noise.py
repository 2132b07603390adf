"""Float noise: the digits that a number gains by passing through a binary float, as 20.47 becomes 20.469999.

Floats appear here only to recognise their own traces. No value changes unless the user asks.
"""

import polars as pl

_SUSPECT = r"^-?[0-9]+\.[0-9]{6,20}$"


def float_noise(numerals: pl.Series) -> pl.DataFrame:
    """Each distinct `noisy` numeral, with the shorter one that it `meant`."""
    suspects = numerals.filter(numerals.str.len_bytes() >= 8)
    suspects = suspects.filter(suspects.str.contains(_SUSPECT)).unique(maintain_order=True)
    if suspects.is_empty():
        return pl.DataFrame(schema={"noisy": pl.String, "meant": pl.String})
    text = pl.col("noisy")
    value = text.cast(pl.Float64)
    places = text.str.len_bytes() - text.str.find(".", literal=True) - 1
    single, double = value.cast(pl.Float32), value.round_sig_figs(14)
    # It must be just what a 32-bit float prints as, so 0.999999 is no noise: 1 would print as 1.000000.
    prints_single = (single.cast(pl.Float64) - value).abs() <= 0.501 * 0.1**places
    meant = (
        pl.when(prints_single & _digits(text).is_between(_digits(single) + 2, 17))
        .then(single.cast(pl.String))
        .when(_digits(text).is_between(15, 17) & (_digits(double) <= _digits(text) - 5))
        .then(double.cast(pl.String))
    )
    return suspects.to_frame("noisy").with_columns(meant=meant).drop_nulls()


def _digits(number: pl.Expr) -> pl.Expr:
    """How many significant digits its shortest spelling has."""
    digits = number.cast(pl.String).str.replace_all(r"e.*|[^0-9]", "").str.strip_chars("0")
    return digits.str.len_bytes().cast(pl.Int32)
