// Natural numbers as ordered atoms. A result that is out of range, or not whole, is empty.
module util/natural

private open util/ordering[Natural] as order

sig Natural {}
one sig Zero in Natural {}
lone sig One in Natural {}

fact {
  Zero = first
  first.next in One
  lone Natural or One in first.next
}

private fun below[n: Natural]: set Natural { order/prevs[n] }

fun inc[n: Natural]: lone Natural { n.next }
fun dec[n: Natural]: lone Natural { next.n }
fun add[a, b: Natural]: lone Natural { { n: Natural | #a.below fun/add #b.below = #n.below } }
fun sub[a, b: Natural]: lone Natural { { n: Natural | #n.below fun/add #b.below = #a.below } }
fun mul[a, b: Natural]: lone Natural { { n: Natural | #(a.below -> b.below) = #n.below } }
fun div[a, b: Natural]: lone Natural { { n: Natural | #(n.below -> b.below) = #a.below } }
fun min[among: set Natural]: lone Natural { order/min[among] }
fun max[among: set Natural]: lone Natural { order/max[among] }

pred lt[a, b: Natural] { order/lt[a, b] }
pred gt[a, b: Natural] { order/gt[a, b] }
pred lte[a, b: Natural] { order/lte[a, b] }
pred gte[a, b: Natural] { order/gte[a, b] }
