"""Walking a reduction both ways."""

import gc
from itertools import count

import pytest

from bull_engine import Interrupted
from bull_engine.step.history import CHECKPOINTS, RECENT, History, Moment, polling
from bull_engine.step.strategies import Settings, Strategy
from step.stepping import BUDGET, moments, subject, text_of

LONG = "times ten (times ten (times ten ten)) id va"


def history_of(text, strategy=Strategy.APPLICATIVE):
    return History(subject(text).term, False, Settings(strategy))


def living_moments():
    gc.collect()
    return sum(type(each) is Moment for each in gc.get_objects())


def test_steps_are_made_on_demand_and_end_at_the_last():
    history = history_of("k va (id va)")
    assert (history.at(2, BUDGET).number, history.reached, history.finished) == (2, 2, False)
    assert (history.at(99, BUDGET).number, history.reached, history.finished) == (5, 5, True)
    assert history.at(-1, BUDGET).number == 0


def test_a_long_reduction_keeps_few_steps_and_makes_any_again():
    wanted = (17_001, 3, 9_999, 9_998)
    expected = {each.number: text_of(each) for each in moments(LONG, "normal") if each.number in wanted}
    before, history = living_moments(), history_of(LONG, Strategy.NORMAL)
    assert text_of(history.at(10**9, BUDGET)) == "va"
    assert history.reached > 20_000
    assert living_moments() - before <= CHECKPOINTS + RECENT + 1
    assert {number: text_of(history.at(number, BUDGET)) for number in wanted} == expected


def test_an_interrupted_history_goes_on():
    history, polls = history_of(LONG, Strategy.NORMAL), count()
    with pytest.raises(Interrupted):
        history.at(10**9, polling(lambda: next(polls) > 3))
    assert history.reached > 0
    assert not history.finished
    assert text_of(history.at(10**9, BUDGET)) == "va"


def test_a_choice_at_an_earlier_step_replaces_what_followed():
    history = history_of("k va (id va)")
    history.at(5, BUDGET)
    moment = history.at(1, BUDGET)
    outer, _ = moment.reducer.every(moment.place.whole(), BUDGET)
    history.fire(moment, outer, BUDGET)
    assert (history.reached, history.finished) == (2, False)
    assert history.at(1, BUDGET).upcoming(BUDGET) is outer
    assert text_of(history.at(2, BUDGET)) == "(fun y : a => va) (id va)"
    assert text_of(history.at(9, BUDGET)) == "va"


def test_other_settings_keep_the_steps_that_they_would_also_make():
    history = history_of("k va (id va)")
    history.at(5, BUDGET)
    assert history.change(Settings(Strategy.NORMAL), 4, BUDGET) == 1
    assert history.at(9, BUDGET).number == 3
    assert history.change(Settings(Strategy.WHNF), 3, BUDGET) == 3
