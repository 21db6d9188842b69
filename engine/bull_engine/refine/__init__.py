"""The refiner: from surface terms with holes to complete core terms. Nothing here is trusted.

Reading order: context, metas, zonk, renaming, solving, unifier, refiner, essences, elaborator.
"""
