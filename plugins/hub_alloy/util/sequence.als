// Sequences as atoms of Seq, no two alike. An operation is a predicate, since its result may be
// missing from the scope. The scope of SeqIdx is the greatest length.
module util/sequence[elem]

open util/ordering[SeqIdx] as ord

sig SeqIdx {}
sig Seq { seqElems: SeqIdx -> lone elem }

fact {
  all list: Seq | ord/prevs[inds[list]] in inds[list]
  all disj a, b: Seq | a.seqElems != b.seqElems
}

fun firstIdx: SeqIdx { ord/first }
fun finalIdx: SeqIdx { ord/last }
fun at[list: Seq, place: SeqIdx]: lone elem { seqElems[list, place] }
fun indsOf[list: Seq, item: elem]: set SeqIdx { list.seqElems.item }
fun elems[list: Seq]: set elem { at[list, SeqIdx] }
fun inds[list: Seq]: set SeqIdx { indsOf[list, elem] }
fun idxOf[list: Seq, item: elem]: lone SeqIdx { ord/min[indsOf[list, item]] }
fun lastIdxOf[list: Seq, item: elem]: lone SeqIdx { ord/max[indsOf[list, item]] }
fun lastIdx[list: Seq]: lone SeqIdx { lastIdxOf[list, elem] }
fun afterLastIdx[list: Seq]: lone SeqIdx { ord/min[SeqIdx - inds[list]] }
fun first[list: Seq]: lone elem { at[list, firstIdx] }
fun last[list: Seq]: lone elem { at[list, lastIdx[list]] }

pred isEmpty[list: Seq] { no list.seqElems }
pred hasDups[list: Seq] { #inds[list] > #elems[list] }
pred startsWith[list, front: Seq] { inds[front] <: list.seqElems = front.seqElems }

private pred growsBy[list, result: Seq, more: Int] { #inds[list] fun/add more = #inds[result] }

pred rest[list, result: Seq] {
  some list.seqElems
  result.seqElems = ord/next.(list.seqElems)
}
pred add[list: Seq, item: elem, result: Seq] {
  growsBy[list, result, 1] and startsWith[result, list] and at[result, afterLastIdx[list]] = item
}
pred setAt[list: Seq, place: SeqIdx, item: elem, result: Seq] {
  list.seqElems ++ (place -> item) = result.seqElems
}
pred insert[list: Seq, place: SeqIdx, item: elem, result: Seq] {
  growsBy[list, result, 1]
  at[result, place] = item
  ord/prevs[place] <: result.seqElems = ord/prevs[place] <: list.seqElems
  ord/nexts[place] <: result.seqElems = ord/nexts[place] <: ord/prev.(list.seqElems)
}
// All of `part` stands in `whole`, from `start` on.
pred copy[part, whole: Seq, start: SeqIdx] {
  all from: inds[part] | some to: SeqIdx |
    ord/gte[to, start] and #(ord/prevs[to] - ord/prevs[start]) = #ord/prevs[from]
      and at[whole, to] = at[part, from]
}
pred append[front, back, result: Seq] {
  growsBy[front, result, #inds[back]]
  startsWith[result, front] and copy[back, result, afterLastIdx[front]]
}
pred subseq[list, result: Seq, from, to: SeqIdx] {
  #((to + ord/prevs[to]) - ord/prevs[from]) = #inds[result]
  copy[result, list, from] and ord/lte[from, to]
}

pred noDuplicates { no list: Seq | hasDups[list] }
private pred closedUnder[list: Seq, items: set elem] {
  some afterLastIdx[list] implies all item: items | some longer: Seq | add[list, item, longer]
}
pred allExist {
  some Seq - seqElems.elem.SeqIdx
  all list: Seq | closedUnder[list, elem]
}
pred allExistNoDuplicates {
  some Seq - seqElems.elem.SeqIdx and noDuplicates
  all list: Seq | closedUnder[list, elem - elems[list]]
}
