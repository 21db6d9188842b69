"""The trusted core. It imports nothing else of ours, and knows nothing of holes, events or tactics.

Reading order: terms, values, operators, signature, conversion, subtyping, essence, checker, positivity,
termination, declare.
"""
