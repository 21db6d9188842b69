"""Generated inputs for the benchmarks. A correct checker accepts them all."""

from collections.abc import Iterator

NAT = "Axiom (nat bool : Type) (O : nat) (S : nat -> nat) (true : bool)."
EQ = "Axiom (eq : nat -> nat -> Type) (refl : forall x, eq x x)."


def signature(size: int) -> Iterator[str]:
    """SIZE declarations of a simply typed calculus, again and again, with holes to fill."""
    for i in range(size // 10):
        yield f"Axiom ty{i} : Type."
        yield f"Axiom tm{i} : Type."
        yield f"Axiom arr{i} : ty{i} -> ty{i} -> ty{i}."
        yield f"Axiom lam{i} : (tm{i} -> tm{i}) -> tm{i}."
        yield f"Axiom app{i} : tm{i} -> tm{i} -> tm{i}."
        yield f"Axiom has{i} : tm{i} -> ty{i} -> Type."
        yield (
            f"Axiom t_lam{i} : forall A B M, (forall x, has{i} x A -> has{i} (M x) B)"
            f" -> has{i} (lam{i} M) (arr{i} A B)."
        )
        yield f"Axiom t_app{i} : forall A B M N, has{i} M (arr{i} A B) -> has{i} N A -> has{i} (app{i} M N) B."
        yield f"Definition twice{i} f x := app{i} f (app{i} f x)."
        yield (
            f"Definition t_twice{i} (A : ty{i}) (f x : tm{i}) (p : has{i} f (arr{i} A A)) (q : has{i} x A)"
            f" := t_app{i} A A f (app{i} f x) p (t_app{i} _ _ f x p q)."
        )


def vector(size: int) -> Iterator[str]:
    """One term SIZE deep, each level's length left as a hole."""
    yield NAT
    yield "Axiom (vec : nat -> Type) (nil : vec O) (cons : forall n, bool -> vec n -> vec (S n))."
    yield "Definition long := " + "(cons _ true " * size + "nil" + ")" * size + "."


def church(size: int) -> Iterator[str]:
    """Conversion of two spellings of the Church numeral 2^SIZE."""
    yield NAT
    yield EQ
    yield "Definition N := (nat -> nat) -> nat -> nat."
    yield "Definition a0 : N := fun f x => f x."
    yield "Definition b0 : N := fun f x => f x."
    for i in range(size):
        yield f"Definition a{i + 1} : N := fun f x => a{i} f (a{i} f x)."
        yield f"Definition b{i + 1} : N := fun f => b{i} (fun y => f (f y))."
    yield f"Definition same : eq (a{size} S O) (b{size} S O) := refl _."


def shared(size: int) -> Iterator[str]:
    """A tree with 2^SIZE leaves that never needs unfolding."""
    yield NAT
    yield EQ
    yield "Axiom node : nat -> nat -> nat."
    yield "Definition t0 := O."
    for i in range(size):
        yield f"Definition t{i + 1} := node t{i} t{i}."
    yield f"Definition same : eq (S t{size}) (S (node t{size - 1} t{size - 1})) := refl _."


def binders(size: int) -> Iterator[str]:
    """A rule with SIZE binders, none annotated."""
    yield NAT
    yield EQ
    names = " ".join(f"x{i}" for i in range(size))
    yield f"Axiom chain : forall {names}, " + " -> ".join(f"eq x{i} x{(i + 1) % size}" for i in range(size)) + "."


def subtype(size: int) -> Iterator[str]:
    """Coercions between SIZE unions, and SIZE overloads, and their mirror images."""
    yield "Axiom (" + " ".join(f"a{i} b{i}" for i in range(size)) + " : Type)."
    up, down = range(size), range(size - 1, -1, -1)
    source, target = " & ".join(f"(a{i} | b{i})" for i in up), " & ".join(f"(b{i} | a{i})" for i in down)
    yield f"Definition unions (x : {source}) := coe ({target}) x."
    yield f"Definition arguments (f : {target} -> a0) := coe ({source} -> a0) f."
    overloads = " & ".join(f"(a{i} -> b{i})" for i in up)
    merged = " | ".join(f"a{i}" for i in down) + " -> " + " | ".join(f"b{i}" for i in down)
    yield f"Definition overloads (f : {overloads}) := coe ({merged}) f."


WORKLOADS = {make.__name__: make for make in (signature, vector, church, shared, binders, subtype)}
