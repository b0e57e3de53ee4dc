"""What a grammar means. The tests hold both engines to this.

`matching` says which match wins, as docs/notation.md does. `reading` says how the winner becomes a
group, and `steps` what the steps of a graph are.

Left out: conjuncts, cascades, list entries of several words, the bounds that keep time linear,
and which outputs count in a round of `*` or `+` that takes no word.
"""
