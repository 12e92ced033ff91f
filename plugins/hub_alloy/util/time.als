// Time as an ordered signature, for models that do without `var`. An action is a predicate on the
// times at which it starts and ends.
module util/time

open util/ordering[Time]

sig Time {}

let dynamic[type] = type one -> Time
let dynamicSet[type] = type -> Time

let then[early, late, start, end] { some middle: Time | early[start, middle] and late[middle, end] }

// `whileN` does `action` as long as `test` holds, which must take at most N rounds.
let while0[test, action, start, end] { start = end and not test[start] }
let while1[test, action, start, end] {
  some middle: Time | while0[test, action, middle, end]
    and (test[start] implies action[start, middle] else middle = start)
}
let while2[test, action, start, end] {
  some middle: Time | while1[test, action, middle, end]
    and (test[start] implies action[start, middle] else middle = start)
}
let while3[test, action, start, end] {
  some middle: Time | while2[test, action, middle, end]
    and (test[start] implies action[start, middle] else middle = start)
}
let while4[test, action, start, end] {
  some middle: Time | while3[test, action, middle, end]
    and (test[start] implies action[start, middle] else middle = start)
}
let while5[test, action, start, end] {
  some middle: Time | while4[test, action, middle, end]
    and (test[start] implies action[start, middle] else middle = start)
}
let while6[test, action, start, end] {
  some middle: Time | while5[test, action, middle, end]
    and (test[start] implies action[start, middle] else middle = start)
}
let while7[test, action, start, end] {
  some middle: Time | while6[test, action, middle, end]
    and (test[start] implies action[start, middle] else middle = start)
}
let while8[test, action, start, end] {
  some middle: Time | while7[test, action, middle, end]
    and (test[start] implies action[start, middle] else middle = start)
}
let while9[test, action, start, end] {
  some middle: Time | while8[test, action, middle, end]
    and (test[start] implies action[start, middle] else middle = start)
}
let while = while3
