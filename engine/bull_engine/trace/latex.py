"""A derivation as a LaTeX proof tree."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..kernel.terms import Term
from ..refine.context import Context
from ..syntax import latex as tex
from ..syntax.layout import Piece, Role
from ..syntax.printer import render
from ..syntax.sentences import Sentence
from ..syntax.surface import Node
from ..syntax.written import Written
from . import wording
from .derivation import Selection
from .export import DEEPEST, node_text, rows
from .records import Record, Stage, Status
from .viewer import RELATIONS, Viewer


class _LatexViewer(Viewer):
    """Gives math for all that another viewer gives as text. The colons and commas that join them are math already."""

    def __init__(self, viewer: Viewer) -> None:
        style = viewer.style._replace(unicode=False, width=None)  # An operator with two spellings keeps its ASCII one.
        super().__init__(style, True, viewer.explicit)
        self.poll = viewer.poll
        self._plain = Viewer(style, True, viewer.explicit)
        self._written: dict[Sentence, Written] = {}

    def sign(self, sign: str) -> str:
        return tex.math([Piece(sign, Role.SIGN)])

    def name(self, name: str) -> str:
        return tex.name(name)

    def words(self, words: str) -> str:
        return tex.words(words)

    def _show(self, term: Term, names: Sequence[str]) -> str:
        return tex.term(term, names, self.style)

    def side(self, record: Record, role: str, time: int) -> str:
        term, names = self._read(record.subjects[role], record.context, time)
        pieces = render(term, names, self.style._replace(roles=True)).pieces()
        has_relation = any(piece.role is Role.OPERATOR and piece.text.strip() in RELATIONS for piece in pieces)
        return f"({tex.math(pieces)})" if has_relation else tex.math(pieces)

    def _binder(self, declared: str, is_function: bool) -> str:
        keyword, separator = ("fun", "=>") if is_function else ("forall", ",")
        return self.sign(keyword) + declared + self.sign(separator)

    def _excerpt(self, sentence: Sentence, node: Node | None) -> str:
        if sentence not in self._written:
            self._written[sentence] = Written(sentence, self.style.signature)
        return tex.math(self._written[sentence].pieces(node, 8 * self.style.limit))

    def _fitting(self, context: Context, time: int, room: int | None, typed: bool) -> list[str]:
        """As many variables as fit in the text, since the length of their LaTeX tells nothing."""
        count = len(self._plain._fitting(context, time, room, typed))
        variables = self.variables(context, time, count) if count else []
        return [str(variable) if typed else variable.name for variable in variables]


def document(trees: Iterable[tuple[Selection, Record]], viewer: Viewer) -> str:
    """A whole document for the package `proof`, with a page for the tree under each of these nodes."""
    viewer = _LatexViewer(viewer)
    lines = [r"\documentclass[border=1em,multi=math]{standalone}", r"\usepackage{amsmath,amssymb,proof}"]
    lines.append(r"\begin{document}")
    for selection, top in trees:
        lines += r"\begin{math}", *_inferences(selection, top, viewer), r"\end{math}"
    return "\n".join([*lines, r"\end{document}", ""])


def _inferences(selection: Selection, top: Record, viewer: Viewer) -> list[str]:
    """A change to Φ is a premise with no line over it."""
    derivation = selection.derivation
    lines: list[str] = []
    closers: list[str] = []  # of the open nodes
    previous = -1
    for node, depth in rows(selection, top):
        while len(closers) > depth:
            lines[-1] += closers.pop()
        end = derivation.end(node)
        rule, judgment = viewer.words(wording.label(end, True)), node_text(derivation, node, viewer)
        lead = "  " * min(depth, DEEPEST) + ("& " if depth <= previous else "")
        if node.stage is Stage.INSTANT:
            lines.append(rf"{lead}{{[{rule}\;{judgment}]}}")
            closers.append("")
        else:
            name = f"({rule})" if rule else ""
            verdict = "" if end.outcome is Status.SOLVED else rf"\;\text{{{end.outcome or Status.STUCK}}}"
            lines.append(rf"{lead}\infer[{{{name}{verdict}}}]{{{judgment}}}{{")
            closers.append("}")
        previous = depth
    lines[-1] += "".join(closers)
    return lines
