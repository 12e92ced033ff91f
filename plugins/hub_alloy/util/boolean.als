// Truth values as atoms. The operators take a set that is not within {True} to be false.
module util/boolean

abstract sig Bool {}
one sig True, False extends Bool {}

pred isTrue[value: Bool] { no value - True }
pred isFalse[value: Bool] { no value - False }

fun Not[value: Bool]: Bool { Bool - value }
fun And[a, b: Bool]: Bool { isTrue[a + b] implies True else False }
fun Or[a, b: Bool]: Bool { True in a + b implies True else False }
fun Xor[a, b: Bool]: Bool { a + b = Bool implies True else False }
fun Nand[a, b: Bool]: Bool { False in a + b implies True else False }
fun Nor[a, b: Bool]: Bool { isFalse[a + b] implies True else False }
