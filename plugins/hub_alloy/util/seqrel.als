// Sequences as relations from a prefix of the ordered signature SeqIdx, whose scope is the greatest
// length. What would go past that is dropped.
module util/seqrel[elem]

open util/integer
open util/ordering[SeqIdx] as ord

sig SeqIdx {}

fun firstIdx: SeqIdx { ord/first }
fun finalIdx: SeqIdx { ord/last }

pred isSeq[list: SeqIdx -> elem] {
  list in SeqIdx -> lone elem
  ord/prevs[list.elem] in list.elem
}
pred isEmpty[list: SeqIdx -> elem] { no list }
pred hasDups[list: SeqIdx -> elem] { #list.elem > #SeqIdx.list }

fun inds[list: SeqIdx -> elem]: set SeqIdx { list.elem }
fun elems[list: SeqIdx -> elem]: set elem { list[SeqIdx] }
fun indsOf[list: SeqIdx -> elem, item: elem]: set SeqIdx { list.item }
fun idxOf[list: SeqIdx -> elem, item: elem]: lone SeqIdx { ord/min[list.item] }
fun lastIdxOf[list: SeqIdx -> elem, item: elem]: lone SeqIdx { ord/max[list.item] }
fun lastIdx[list: SeqIdx -> elem]: lone SeqIdx { ord/max[list.elem] }
fun afterLastIdx[list: SeqIdx -> elem]: lone SeqIdx { ord/min[SeqIdx - list.elem] }
fun first[list: SeqIdx -> elem]: lone elem { firstIdx.list }
fun last[list: SeqIdx -> elem]: lone elem { lastIdx[list].list }

fun rest[list: SeqIdx -> elem]: SeqIdx -> elem { list[ord/next] }
fun butlast[list: SeqIdx -> elem]: SeqIdx -> elem { list - lastIdx[list] <: list }
fun setAt[list: SeqIdx -> elem, place: SeqIdx, item: elem]: SeqIdx -> elem {
  list ++ (place -> item)
}
fun add[list: SeqIdx -> elem, item: elem]: SeqIdx -> elem { list ++ (afterLastIdx[list] -> item) }
fun insert[list: SeqIdx -> elem, place: SeqIdx, item: elem]: SeqIdx -> elem {
  let front = ord/prevs[place] <: list, back = (place + ord/nexts[place]) <: list |
    front + place -> item + back[ord/prev]
}
fun delete[list: SeqIdx -> elem, place: SeqIdx]: SeqIdx -> elem {
  ord/prevs[place] <: list + rest[ord/nexts[place] <: list]
}

// Relates each index to the one that is `distance` before it.
private fun back[distance: Int]: SeqIdx -> SeqIdx {
  { to, from: SeqIdx | #ord/prevs[to] fun/sub #ord/prevs[from] = int distance }
}
// As in Alloy's own library, an empty `front` counts as one element long.
fun append[front, tail: SeqIdx -> elem]: SeqIdx -> elem {
  front + back[#ord/prevs[lastIdx[front]] fun/add 1].tail
}
fun subseq[list: SeqIdx -> elem, from, to: SeqIdx]: SeqIdx -> elem {
  back[0 fun/sub #ord/prevs[from]].(list - ord/nexts[to] <: list)
}
