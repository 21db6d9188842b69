"""Running sentences. Each is all or nothing, and whatever goes wrong in one becomes its `Problem`."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from itertools import pairwise

from ..kernel.errors import Interrupted, LimitExceeded
from ..problems import Problem, over_budget
from ..syntax import commands
from ..syntax.parser import parse
from ..syntax.sentences import Sentence, is_name_character, sentences
from . import declarations, loading, queries
from .state import Failure, Options, Outcome, State
from .work import Work

# Python calls take no C stack, so only this limit stands between a deep term and the heap.
MIN_RECURSION_LIMIT = 400_000


def run_text(state: State, text: str, file: str, options: Options) -> Iterator[Outcome]:
    """The outcomes of a whole file's sentences, up to a `Quit`."""
    for sentence in sentences(text):
        outcome = execute(state, sentence, file, options)
        sentence.release()
        yield outcome
        state = outcome.after
        if outcome.quits:
            break
    if state.proof is not None:
        from .proving import unfinished

        yield unfinished(state, file)


def execute(state: State, sentence: Sentence, file: str, options: Options = Options()) -> Outcome:  # noqa: B008
    """Run one sentence. Raises nothing but `Interrupted` and `KeyboardInterrupt`."""
    if options.progress is not None:
        options.progress(file, sentence)
    if state.proof is not None:
        from .proving import resumed

        state = resumed(state, sentence)
    work = Work(state, sentence, file, options)
    problem = attempt(work, lambda: _dispatch(parse(sentence, work.budget.poll), work))
    if work.tracer is not None:
        work.tracer.finish(problem or work.problem)
    if problem is None:
        return work.outcome()
    if names := _declared_names(sentence.tokens):
        state = state._replace(failed=Failure(names, file, sentence.line, state.failed))
    return Outcome(file, sentence, work.before, state, problem, files=work.files)


def attempt(work: Work, action: Callable[[], object]) -> Problem | None:
    """Do some engine work, and give the problem that it ran into, if any."""
    depth = min(max(MIN_RECURSION_LIMIT, work.options.budget // 5), 10_000_000)
    if sys.getrecursionlimit() < depth:
        sys.setrecursionlimit(depth)
    try:
        action()
    except Problem as problem:
        problem.__context__ = None
        return problem.with_traceback(None)
    except LimitExceeded as limit:
        return over_budget(str(limit), work.budget.steps, None)
    except RecursionError:
        return Problem("limit", "a term of this command is nested too deeply; --budget raises the limit", None)
    except MemoryError:
        return Problem("limit", "this command needs more memory than there is", None)
    except Interrupted:
        raise
    except Exception as fault:
        return Problem("internal", f"a fault in Bull stopped this command: {type(fault).__name__}: {fault}", None)
    return None


def _dispatch(command: commands.Command, work: Work) -> None:
    """The rarer commands are imported when they come up, to keep the start quick."""
    if work.state.proof is not None:
        from .proving import require_allowed

        require_allowed(command, work)
    match command:
        case commands.Axioms():
            declarations.axioms(command, work)
        case commands.Define():
            declarations.definition(command, work)
        case commands.Induct():
            declarations.inductive(command, work)
        case commands.Query("Check" | "Compute") if work.state.proof is not None:
            from .proving import query

            query(command, work)
        case commands.Query("Check"):
            queries.check(command, work)
        case commands.Query("Compute"):
            queries.compute(command, work)
        case commands.Print([first, _, *_]) if first.text == "Assumptions" and not work.signature.get(first.text):
            from .assumptions import print_assumptions

            print_assumptions(command.names[1:], work)
        case commands.Print():
            queries.print_names(command, work)
        case commands.Load():
            loading.load(command, work, run_text)
        case commands.Fail():
            _fail(command, work)
        case commands.Plain("Printall"):
            queries.print_all(work)
        case commands.Plain("Help"):
            queries.show_help(work)
        case commands.Plain("Quit"):
            work.quits = True
        case commands.Query():
            from .experiments import experiment

            experiment(command, work)
        case commands.Search():
            from .search import search

            search(command, work)
        case _:
            from .proving import prove

            prove(command, work)


def _fail(command: commands.Fail, work: Work) -> None:
    inner = Work(work.state, work.sentence, work.file, work.options)
    inner.tracer = work.tracer
    problem = attempt(inner, lambda: _dispatch(command.command, inner)) or inner.problem
    work.files = inner.files
    if problem is None:
        raise Problem("type", "this command was expected to fail, but it is accepted", None)
    if problem.code == "internal":
        raise problem
    work.caught = problem


def _declared_names(tokens: list[str]) -> tuple[str, ...]:
    """The names that a sentence set out to declare. It may not even parse, so this goes by its tokens."""
    if tokens[0] not in commands.DECLARING:
        return ()
    names = tokens[1:2]
    depth, naming = 0, tokens[0] == "Axiom"
    for previous, token in pairwise(tokens):
        depth += (token in ("(", "{")) - (token in (")", "}"))
        if tokens[0] == "Axiom":
            naming = (naming and token != ":") or (token == "(" and depth == 1 and tokens[1] == "(")
        elif tokens[0] == "Inductive":
            naming = previous in (":=", ",") and not depth
        if naming:
            names.append(token)
    return tuple(name for name in names if is_name_character(name[0]))
