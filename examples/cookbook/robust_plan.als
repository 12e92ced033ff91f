// After a power cut, a print head must find the second slot of its rail. It has no sensor, and
// does not know where it starts. Is there one sequence of moves that always works?
open util/ordering[Slot]

sig Slot {}
enum Move { Left, Right, Stay }

trace sig Head { var move: one Move, var at: one Slot }

fun target[h: Head]: lone Slot {
  h.move = Left implies h.at.prev else h.move = Right implies h.at.next else h.at
}

// At either end the head bumps into the frame, and stays.
fact { all h: Head | always h.at' = (some target[h] implies target[h] else h.at) }

pred robust[plan: Head] {
  all h: Head | (always h.move = plan.move) implies eventually always h.at = first.next
}

run Homing { some plan: Head | robust[plan] } for 4 expect 1
run HomingOneWay { some plan: Head | robust[plan] and always plan.move != Right } for 4 expect 0
