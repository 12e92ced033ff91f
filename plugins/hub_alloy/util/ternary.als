// Projections and permutations of the columns of a ternary relation.
module util/ternary

fun select12[t: univ -> univ -> univ]: t.univ { t.univ }
fun select23[t: univ -> univ -> univ]: univ.t { univ.t }
fun select13[t: univ -> univ -> univ]: t.univ.univ -> univ.(univ.t) {
  { a: dom[t], c: univ.(a.t) }
}

fun dom[t: univ -> univ -> univ]: set t.univ.univ { t.univ.univ }
fun mid[t: univ -> univ -> univ]: set univ.t.univ { univ.t.univ }
fun ran[t: univ -> univ -> univ]: set univ.(univ.t) { univ.(univ.t) }

fun flip12[t: univ -> univ -> univ]: univ.t.univ -> t.univ.univ -> univ.(univ.t) {
  { b: mid[t], a: dom[t], c: t[a, b] }
}
fun flip13[t: univ -> univ -> univ]: univ.(univ.t) -> univ.t.univ -> t.univ.univ {
  { c: ran[t], b: mid[t], a: t.c.b }
}
fun flip23[t: univ -> univ -> univ]: t.univ.univ -> univ.(univ.t) -> univ.t.univ {
  { a: dom[t], c: ran[t], b: a.t.c }
}
