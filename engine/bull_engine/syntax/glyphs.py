"""Each character as it looks, in LaTeX's math mode with amsmath and amssymb. None acts as markup or adds space."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

SPACE = r"\;"

_COMMANDS = """
    α alpha  β beta  γ gamma  δ delta  ε varepsilon  ϵ epsilon  ζ zeta  η eta  θ theta  ϑ vartheta  ι iota  κ kappa
    ϰ varkappa  λ lambda  μ mu  ν nu  ξ xi  π pi  ϖ varpi  ρ rho  ϱ varrho  σ sigma  ς varsigma  τ tau  υ upsilon
    φ varphi  ϕ phi  χ chi  ψ psi  ω omega  ϝ digamma  Γ Gamma  Δ Delta  Θ Theta  Λ Lambda  Ξ Xi  Π Pi  Σ Sigma
    Υ Upsilon  Φ Phi  Ψ Psi  Ω Omega  ℵ aleph  ℶ beth  ℓ ell  ℏ hbar  ℘ wp  ∂ partial  ∇ nabla  ∞ infty  ∅ emptyset
    ∀ forall  ∃ exists  ∄ nexists  ¬ lnot  ∧ land  ∨ lor  ⊤ top  ⊥ bot  ⊢ vdash  ⊣ dashv  ⊨ vDash  ⊩ Vdash  ⊬ nvdash
    ⊭ nvDash  □ square  ■ blacksquare  ◇ Diamond  ◊ lozenge  ⋄ diamond  △ triangle  ▽ triangledown  ○ bigcirc
    → to  ← leftarrow  ↔ leftrightarrow  ↑ uparrow  ↓ downarrow  ↕ updownarrow  ⇒ Rightarrow  ⇐ Leftarrow
    ⇔ Leftrightarrow  ⇑ Uparrow  ⇓ Downarrow  ↦ mapsto  ⟶ longrightarrow  ⟵ longleftarrow  ⟷ longleftrightarrow
    ⟹ Longrightarrow  ⟸ Longleftarrow  ⟺ Longleftrightarrow  ⟼ longmapsto  ↪ hookrightarrow  ↩ hookleftarrow
    ↠ twoheadrightarrow  ↞ twoheadleftarrow  ↣ rightarrowtail  ⇝ rightsquigarrow  ⇀ rightharpoonup  ⊸ multimap
    ⇉ rightrightarrows  ⇄ rightleftarrows  ⇛ Rrightarrow  ↗ nearrow  ↘ searrow  ↙ swarrow  ↖ nwarrow  ↛ nrightarrow
    ≤ leq  ≥ geq  ≠ neq  ≡ equiv  ≈ approx  ≃ simeq  ≅ cong  ∼ thicksim  ≍ asymp  ≐ doteq  ≜ triangleq  ∝ propto
    ≪ ll  ≫ gg  ≺ prec  ≻ succ  ≼ preccurlyeq  ≽ succcurlyeq  ⪯ preceq  ⪰ succeq  ≲ lesssim  ≳ gtrsim  ⩽ leqslant
    ⩾ geqslant  ≮ nless  ≯ ngtr  ≰ nleq  ≱ ngeq  ∈ in  ∉ notin  ∋ ni  ⊂ subset  ⊃ supset  ⊆ subseteq  ⊇ supseteq
    ⊊ subsetneq  ⊈ nsubseteq  ⊏ sqsubset  ⊐ sqsupset  ⊑ sqsubseteq  ⊒ sqsupseteq  ∥ parallel  ∤ nmid  ⋈ bowtie
    ∩ cap  ∪ cup  ⊓ sqcap  ⊔ sqcup  ⊎ uplus  ∖ smallsetminus  × times  ÷ div  ± pm  ∓ mp  · cdot  ⋅ centerdot  ∘ circ
    • bullet  ⋆ star  ★ bigstar  ⊕ oplus  ⊖ ominus  ⊗ otimes  ⊘ oslash  ⊙ odot  ⊛ circledast  ⊞ boxplus  ⊟ boxminus
    ⊠ boxtimes  ⊡ boxdot  ⊻ veebar  ⊼ barwedge  ⋉ ltimes  ⋊ rtimes  ◁ triangleleft  ▷ triangleright  ⊲ lhd  ⊳ rhd
    ⊴ unlhd  ⊵ unrhd  ≀ wr  † dagger  ‡ ddagger  ∑ sum  ∏ prod  ∐ coprod  ∫ int  ⋀ bigwedge  ⋁ bigvee  ⋂ bigcap
    ⋃ bigcup  √ surd  ∠ angle  ∴ therefore  ∵ because  ♭ flat  ♮ natural  ♯ sharp  ♠ spadesuit  ♣ clubsuit
    ♡ heartsuit  ♢ diamondsuit  ✓ checkmark  ⟨ langle  ⟩ rangle  ⌈ lceil  ⌉ rceil  ⌊ lfloor  ⌋ rfloor  ⌜ ulcorner
    ⌝ urcorner  … ldots  ⋯ cdots  \\ backslash  ~ sim
"""
_LETTERS = "ß ss  æ ae  Æ AE  œ oe  Œ OE  ø o  Ø O  ł l  Ł L  ı i"
_UPRIGHT_GREEK = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_MATH_ACCENTS = {"\u0300": "grave", "\u0301": "acute", "\u0304": "bar", "\u0308": "ddot", "\u0338": "not"}
_ALPHABETS = {"DOUBLE-STRUCK": "mathbb", "SCRIPT": "mathcal", "FRAKTUR": "mathfrak", "BLACK-LETTER": "mathfrak"}


def _table(text: str) -> dict[str, str]:
    return dict(re.findall(r"(\S) (\w+)", text))


_GLYPHS = {
    **{character: f"{{\\{command}}}" for character, command in _table(_COMMANDS).items()},
    **{letter: rf"\text{{\itshape\{command}}}" for letter, command in _table(_LETTERS).items()},
    **{letter: rf"\mathrm{{{latin}}}" for letter, latin in _UPRIGHT_GREEK.items()},
    **{sign: "\\" + sign for sign in "{}#$%&_"},
    **{sign: f"{{{sign}}}" for sign in "!*+,-:;<=>?|"},
    " ": SPACE,
    "'": "{}'",
    '"': r"\text{\ttfamily\char34}",
    "^": r"\text{\^{}}",
    "`": r"\text{\`{}}",
    "≟": r"{\stackrel{?}{=}}",
    "≔": r"{{:}\!{=}}",
    "∷": r"{{:}\!{:}}",
    "⟦": r"{[\![}",
    "⟧": r"{]\!]}",
}


def characters(text: str) -> str:
    return "".join([_glyph(character) for character in text])


@lru_cache(maxsize=1024)
def _glyph(character: str) -> str:
    """What pdflatex cannot draw is spelt by its code point, so that no two names come out alike."""
    if character in _GLYPHS:
        return _GLYPHS[character]
    if character.isascii() and character.isprintable():
        return character
    return _accented(character) or _variant(character) or rf"\text{{\footnotesize[U+{ord(character):04X}]}}"


def _accented(character: str) -> str:
    """A letter with one accent, or a sign that is struck through."""
    base, *marks = list(unicodedata.normalize("NFD", character))
    if len(marks) != 1:
        return ""
    if base.isascii() and base.isalpha() and marks[0] in _ACCENTS:
        return rf"\text{{\itshape\{_ACCENTS[marks[0]]}{{{base}}}}}"
    if base in _GLYPHS and marks[0] in _MATH_ACCENTS:
        return rf"{{\{_MATH_ACCENTS[marks[0]]}{{{_GLYPHS[base]}}}}}"
    return ""


def _variant(character: str) -> str:
    """A subscript, a superscript, or a capital of one of the mathematical alphabets."""
    plain = unicodedata.normalize("NFKC", character).replace("−", "-")
    kind = unicodedata.decomposition(character).partition(" ")[0]
    if kind in ("<sub>", "<super>"):
        return f"{{}}{'_' if kind == '<sub>' else '^'}{{{characters(plain)}}}"
    alphabet = re.fullmatch(r"(?:MATHEMATICAL )?(\S+) CAPITAL [A-Z]", unicodedata.name(character, ""))
    if alphabet and alphabet[1] in _ALPHABETS:
        return rf"\{_ALPHABETS[alphabet[1]]}{{{plain}}}"
    return ""
