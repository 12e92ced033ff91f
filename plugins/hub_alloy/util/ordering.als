// A total order on a signature, whose scope becomes exact. Wherever that loses no instance up to
// renaming, the fields of `Order` are constants and its fact is never translated.
module util/ordering[exactly elem]

private one sig Order { head: set elem, successor: elem -> elem } {
  pred/totalOrder[elem, head, successor]
}

fun next: elem -> elem { Order.successor }
fun prev: elem -> elem { ~next }
fun first: one elem { Order.head }
fun last: one elem { elem - elem.prev }
fun nexts[of: elem]: set elem { of.^next }
fun prevs[of: elem]: set elem { ^next.of }
fun min[among: set elem]: lone elem { among - nexts[among] }
fun max[among: set elem]: lone elem { among - prevs[among] }

pred lt[a, b: elem] { a in prevs[b] }
pred gt[a, b: elem] { a in nexts[b] }
pred lte[a, b: elem] { lt[a, b] or a = b }
pred gte[a, b: elem] { gt[a, b] or a = b }
fun smaller[a, b: elem]: elem { lt[a, b] implies a else b }
fun larger[a, b: elem]: elem { lt[a, b] implies b else a }
