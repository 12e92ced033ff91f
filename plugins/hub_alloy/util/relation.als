// Properties of a binary relation, most of them on a given set.
module util/relation

fun dom[pairs: univ -> univ]: set pairs.univ { pairs.univ }
fun ran[pairs: univ -> univ]: set univ.pairs { univ.pairs }

pred total[pairs: univ -> univ, on: set univ] { on in dom[pairs] }
pred surjective[pairs: univ -> univ, on: set univ] { on in ran[pairs] }
pred functional[pairs: univ -> univ, on: set univ] { all atom: on | lone pairs[atom] }
pred injective[pairs: univ -> univ, on: set univ] { functional[~pairs, on] }
pred function[pairs: univ -> univ, on: set univ] { all atom: on | one pairs[atom] }
pred bijective[pairs: univ -> univ, on: set univ] { function[~pairs, on] }
pred bijection[pairs: univ -> univ, from, to: set univ] {
  function[pairs, from]
  function[~pairs, to]
}

pred reflexive[pairs: univ -> univ, on: set univ] { on in dom[pairs & iden] }
pred irreflexive[pairs: univ -> univ] { no pairs & iden }
pred symmetric[pairs: univ -> univ] { pairs = ~pairs }
pred antisymmetric[pairs: univ -> univ] { no (pairs & ~pairs) - iden }
pred transitive[pairs: univ -> univ] { no pairs.pairs - pairs }
pred acyclic[pairs: univ -> univ, on: set univ] { irreflexive[on <: ^pairs] }
pred complete[pairs: univ -> univ, on: univ] { on -> on in pairs + ~pairs + iden }

pred preorder[pairs: univ -> univ, on: set univ] { transitive[pairs] and reflexive[pairs, on] }
pred equivalence[pairs: univ -> univ, on: set univ] { symmetric[pairs] and preorder[pairs, on] }
pred partialOrder[pairs: univ -> univ, on: set univ] { antisymmetric[pairs] and preorder[pairs, on] }
pred totalOrder[pairs: univ -> univ, on: set univ] { complete[pairs, on] and partialOrder[pairs, on] }
