// A card is blocked after three wrong PINs in a row. Which tests tell it from a faulty copy?
enum Entry { Right, Wrong }

trace sig Card { var entry: one Entry, var misses: one Int }

pred blocked[c: Card] { c.misses >= 3 }

pred counts[c: Card, afterRight: Int] {
  c.misses = 0
  always c.misses' =
    (blocked[c] implies c.misses else c.entry = Wrong implies plus[c.misses, 1] else afterRight)
}

pred original[c: Card] { counts[c, 0] }
pred forgetsToReset[c: Card] { counts[c, c.misses] }
pred resetsByDividing[c: Card] { counts[c, div[c.misses, 3]] }

pred kills[test, mutant: Card] {
  always test.entry = mutant.entry
  eventually not (blocked[test] iff blocked[mutant])
}

// The instance is a test case.
run Killable { some t, m: Card | original[t] and forgetsToReset[m] and kills[t, m] } for 3 Int expect 1

// No test exists: this mutant is equivalent to the original.
run Equivalent { some t, m: Card | original[t] and resetsByDividing[m] and kills[t, m] }
  for 3 Int expect 0
