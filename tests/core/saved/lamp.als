enum Bit { Off, On }
sig Room {}
trace sig Lamp { secret: one Bit, var lit: set Room }
fact { all l: Lamp | no l.lit and always (l.lit' = (l.secret = On implies Room else none)) }
check Hidden { all a, b: Lamp | always a.lit = b.lit } for 2
