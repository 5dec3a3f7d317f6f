import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.model.classes import msil_of
from engine.wording.notation import format_factor, format_figure, format_percent, parse_number


@pytest.mark.parametrize(
    ("figure", "msil"), [(0, 4), (9.9e-7, 4), (1e-6, 3), (1e-5, 2), (9.9996e-5, 2), (1e-4, 1), (1e-3, 0)]
)
def test_classes(figure, msil):
    assert msil_of(figure) == msil


@pytest.mark.parametrize(
    ("figure", "text"), [(9.9996e-5, "9.9996e-5"), (1.93274e-4, "1.93e-4"), (1.00004e-4, "1.00e-4"), (0, "0")]
)
def test_figures(figure, text):
    assert format_figure(figure) == text


@given(st.integers(-7, -2), st.floats(-0.01, 0.01))
def test_rounding_never_contradicts_the_class(power, offset):
    figure = 10.0**power * (1 + offset)
    assert msil_of(float(format_figure(figure))) == msil_of(figure)


def test_factors_and_shares_are_not_rounded_onto_a_bound():
    assert format_factor(1.00004) == "1.00004"
    assert [format_percent(share) for share in (0.89996, 0.9, 0.99999, 1e-5, None)] == [
        "89.9 %",
        "90.0 %",
        "99.9 %",
        "< 0.1 %",
        "–",
    ]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("6.4e-6", 6.4e-6),
        ("6,4E-6", 6.4e-6),
        (" 1.224 ", 1.224),
        ("8 760", 8760),
        ("0,900", 0.9),
        ("0,125", 0.125),
        ("1,224e-6", 1.224e-6),
        ("1 234,567", 1234.567),
        ("8,76", 8.76),
    ],
)
def test_typed_numbers(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(("text", "readings"), [("8,760", "8760 or 8.760"), (" -1,224 ", "-1224 or -1.224")])
def test_a_number_that_can_be_read_two_ways_is_refused(text, readings):
    with pytest.raises(ValueError, match=readings):
        parse_number(text)
