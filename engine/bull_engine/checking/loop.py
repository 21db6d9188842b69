"""The one loop over sentences. Each is all or nothing, and whatever goes wrong in one becomes its `Problem`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from ..commands.table import TACTIC, row_of
from ..kernel.errors import Interrupted, LimitExceeded
from ..lazy import resolve
from ..problems import Problem, over_budget
from ..syntax import commands
from ..syntax.scripts import Tactic
from ..syntax.sentences import Sentence
from ..syntax.surface import Node
from .execution import Execution
from .readers import read
from .state import Decide, Options, Outcome, State

if TYPE_CHECKING:
    from .recovery import Recovery


class Loop:
    """Whoever drives it may change `state` and `options` between two outcomes."""

    def __init__(self, state: State, file: str, options: Options, decide: Decide | None = None) -> None:
        self._decide = decide or execute
        self.state = state
        self.file = file
        self.options = options

    def run(self, sentences: Iterable[Sentence], partial: bool = False) -> Iterator[Outcome]:
        """The outcomes up to a `Quit`. Unless the text is `partial`, one more refuses a proof that it leaves open."""
        for sentence in sentences:
            outcome = self._outcome_of(sentence)
            if self.options.listener is None:
                sentence.release()
            self.state = outcome.after
            yield outcome
            if outcome.quits:
                break
        if self.state.proof is not None and not partial:
            proof = self.state.proof
            outcome = self._recovery(proof.sentence).end_of_text(proof)
            if (tracer := Execution(self.state, proof.sentence, self.file, self.options).tracer) is not None:
                tracer.finish(outcome.problem)
            self.state = outcome.after
            yield outcome

    def _outcome_of(self, sentence: Sentence) -> Outcome:
        state = self.state = self.state.speaking(sentence.language)
        if sentence.warning:
            return execute(state, sentence, self.file, self.options)
        failures = state.failures
        is_unsettled = failures is not None and (
            failures.proof or failures.latest or failures.misread(sentence, state.signature)
        )
        if is_unsettled or (state.proof and row_of(sentence.keyword).declares):
            return self._recovery(sentence).run()
        outcome = self._decide(state, sentence, self.file, self.options)
        return outcome if outcome.problem is None else self._recovery(sentence).run(outcome)

    def _recovery(self, sentence: Sentence) -> Recovery:
        from .recovery import Recovery

        return Recovery(self.state, sentence, self.file, self.options, self._decide)


def run_text(state: State, text: str, file: str, options: Options) -> Iterator[Outcome]:
    return Loop(state, file, options).run(read(text, file))


def execute(state: State, sentence: Sentence, file: str, options: Options = Options()) -> Outcome:  # noqa: B008
    """Run one sentence. Raises nothing but `Interrupted` and `KeyboardInterrupt`."""
    if options.progress is not None:
        options.progress(file, sentence)
    run = Execution(state, sentence, file, options)
    if sentence.warning:
        run.warnings[sentence.warning] = None
        problem = None
    else:
        problem = attempt(run, lambda: dispatch(sentence.parse(run.budget.poll, run.signature), run))
    if run.tracer is not None:
        run.tracer.finish(problem or run.problem)
    if problem is None:
        return run.outcome()
    return Outcome(file, sentence, run.before, state, problem, files=run.files)


def attempt(run: Execution, action: Callable[[], object]) -> Problem | None:
    """Do some engine work, and give the problem that it ran into, if any."""
    try:
        action()
    except Problem as problem:
        problem.__context__ = None
        return problem.with_traceback(None)
    except LimitExceeded as limit:
        return over_budget(str(limit), run.budget.steps, None)
    except RecursionError:
        return Problem("limit", "a term of this command is nested too deeply; --budget raises the limit", None)
    except MemoryError:
        return Problem("limit", "this command needs more memory than there is", None)
    except Interrupted:
        raise
    except Exception as fault:
        return Problem("internal", f"a fault in Bull stopped this command: {type(fault).__name__}: {fault}", None)
    return None


def dispatch(command: commands.Command, run: Execution) -> None:
    """Hand a command to its handler, if it may stand here. Inside a proof the signature stays as it is."""
    row = TACTIC if isinstance(command, Tactic) else row_of(command.keyword)
    proof = run.state.proof
    if proof is not None and row.declares:
        message = f"the proof of {proof.name} is still open; end it with Qed, Admitted or Abort before {row.declares}"
        raise Problem("tactic", message, Node(0, 1))
    if proof is None and command.keyword.startswith("--"):
        raise Problem("tactic", "no proof is open for this bullet; a comment is written (* like this *)", None)
    if proof is None and row.in_proof:
        raise Problem("tactic", f"no proof is open, so {row.keyword} has nothing to work on; Lemma starts one", None)
    resolve(row.handler)(command, run)
