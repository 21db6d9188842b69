"""Each reduction keeps type and essence, and the kernel computes the normal forms that the oracle does."""

from kernel.properties import asking, rounds
from kernel.properties.generator import judgment
from kernel.properties.oracle.reading import keyword
from kernel.properties.oracle.reduction import RULES, contract, essence, normal
from kernel.properties.oracle.terms import nodes, places, tag_of
from kernel.properties.untyped import untyped_judgment
from kernel.properties.variations import convertible_variant

CONSTRUCTS = ["fun", "sfun", "forall", "sforall", "let", "app", "relevant", "&", "|", "coe", "pair", "proj_l", "proj_r"]
CONSTRUCTS += ["inj_l", "inj_r", "smatch", "match", "omitted", "scheme", "indexed family", "mutual Fixpoint"]


def constructs(term):
    found = set()
    for node in nodes(term):
        found.add(node if node == "omitted" else tag_of(node))
        if keyword(node) and node.type_parameters:
            found.add("scheme")
        if keyword(node) == "Fixpoint" and len(node.block) > 1:
            found.add("mutual Fixpoint")
        if tag_of(node) == "match" and node[1].indices:
            found.add("indexed family")
    return found


def random_step(random, term):
    """The rule is chosen before the redex, so that a rare rule gets its turn."""
    steps = {}
    for subterm, _, plug in places(term):
        if step := contract(subterm):
            steps.setdefault(step[0], []).append((step[1], plug))
    if not steps:
        return None
    rule = random.choice(list(steps))
    reduct, plug = random.choice(steps[rule])
    return rule, plug(reduct)


def test_each_reduction_keeps_type_and_essence():
    def trial(random, tally):
        generator, term, type_ = judgment(random)
        term = convertible_variant(generator, convertible_variant(generator, term))
        context, expected = generator.context, essence(term)
        assert asking.refusal(context, term, type_) is None, asking.shown(context, term, type_)
        for _ in range(4):
            step = random_step(random, term)
            if step is None:
                break
            rule, reduct = step
            assert asking.refusal(context, reduct, type_) is None, asking.shown(context, term, reduct)
            assert asking.convertible(context, term, context, reduct), asking.shown(context, term, reduct)
            assert essence(reduct) == expected, asking.shown(context, term, reduct)
            tally[rule] += 1
            term = reduct

    rounds.run(trial, 150).require(2, *RULES)


def test_the_kernel_and_the_oracle_agree_on_normal_forms_and_essences():
    def trial(random, tally):
        generator, term, type_ = judgment(random, 4)
        context, expected = generator.context, normal(term)
        assert asking.refusal(context, term, type_) is None, asking.shown(context, term, type_)
        assert asking.normal_form(context, term) == expected, asking.shown(context, term)
        assert asking.normal_essence(context, term) == essence(term), asking.shown(context, term)
        assert asking.refusal(context, expected, type_) is None, asking.shown(context, term)
        assert essence(expected) == essence(term), asking.shown(context, term)
        tally.update(constructs(term))
        tally["not normal"] += term != expected

    tally = rounds.run(trial, 250)
    tally.require(2, *CONSTRUCTS)
    tally.require(100, "not normal")


def test_the_kernel_and_the_oracle_agree_on_the_essences_of_untyped_programs():
    def trial(random, tally):
        generator, term, type_ = untyped_judgment(random)
        context, expected = generator.context, essence(term)
        assert asking.refusal(context, term, type_) is None, asking.shown(context, term)
        assert asking.normal_essence(context, term) == expected, asking.shown(context, term)
        stuck_on = {tag_of(node[2]) for node in nodes(expected) if tag_of(node) == "match"}
        tally["stuck on a function"] += "fun" in stuck_on
        tally["never stuck"] += not stuck_on

    rounds.run(trial, 200).require(10, "stuck on a function", "never stuck")
