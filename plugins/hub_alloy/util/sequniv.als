// Operations on the values of `seq`: functions from a prefix of seq/Int. The keyword opens this
// module as `seq`. What would go past the longest sequence is dropped.
module util/sequniv

open util/integer as ints

pred isSeq[list: Int -> univ] { list in (seq univ) }
pred isEmpty[list: Int -> univ] { no list }
pred hasDups[list: Int -> univ] { #inds[list] > #elems[list] }

fun inds[list: Int -> univ]: set Int { list.univ }
fun elems[list: Int -> univ]: set Int.list { list[seq/Int] }
fun indsOf[list: Int -> univ, item: univ]: set Int { list.item }
fun idxOf[list: Int -> univ, item: univ]: lone Int { ints/min[list.item] }
fun lastIdxOf[list: Int -> univ, item: univ]: lone Int { ints/max[list.item] }
fun lastIdx[list: Int -> univ]: lone Int { lastIdxOf[list, univ] }
fun afterLastIdx[list: Int -> univ]: lone Int { ints/min[seq/Int - list.univ] }
fun first[list: Int -> univ]: lone Int.list { 0.list }
fun last[list: Int -> univ]: lone Int.list { lastIdx[list].list }

fun rest[list: Int -> univ]: list { (seq/Int <: fun/next).list }
fun butlast[list: Int -> univ]: list { (seq/Int <: list) - lastIdx[list] <: list }
fun setAt[list: Int -> univ, place: Int, item: univ]: list + seq/Int -> item {
  list ++ (place -> item)
}
fun add[list: Int -> univ, item: univ]: list + seq/Int -> item {
  list ++ (afterLastIdx[list] -> item)
}
fun insert[list: Int -> univ, place: Int, item: univ]: list + seq/Int -> item {
  let front = ints/prevs[place] <: list, back = (place + ints/nexts[place]) <: list |
    seq/Int <: (front + place -> item + ~fun/next.back)
}
fun delete[list: Int -> univ, place: Int]: list {
  let front = ints/prevs[place] <: list, back = ints/nexts[place] <: list | front + fun/next.back
}

// The list with every index raised by `distance`.
private fun moved[list: Int -> univ, distance: Int]: list {
  { to, from: seq/Int | to fun/sub from = int distance }.list
}
fun append[front, back: Int -> univ]: front + back {
  some front implies front + moved[back, lastIdx[front] fun/add 1] else back
}
fun subseq[list: Int -> univ, from, to: Int]: list {
  moved[list - ints/nexts[to] <: list, 0 fun/sub from]
}
