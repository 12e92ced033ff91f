// A lock compares a guess with its PIN, one place per step. Does its lamp give the PIN away?
open util/ordering[Place]

sig Place {}
enum Digit { Even, Odd }
enum Lamp { Busy, Refused, Open }

one sig Intruder { guess: Place -> one Digit }  // the same guess in every run

trace sig Lock {                                // each run has its own copy of these
  pin: Place -> one Digit,
  var at: lone Place,
  var lamp: one Lamp
}

fun wrong[l: Lock]: set Place { { p: Place | l.pin[p] != Intruder.guess[p] } }

// The lock moves from place to place, and answers at the last one or at any of `stops`.
pred works[l: Lock, stops: set Place] {
  l.at = first and l.lamp = Busy
  always {
    l.at in stops + last implies {
      no l.at'
      l.lamp' = (some wrong[l] implies Refused else Open)
    } else {
      l.at' = l.at.next
      l.lamp' = Busy
    }
  }
}

pred hasty[l: Lock] { works[l, wrong[l]] }
pred patient[l: Lock] { works[l, none] }

// Noninterference: all wrong guesses look alike, whatever the PIN.
pred looksAlike[a, b: Lock] { (some wrong[a] and some wrong[b]) implies always a.lamp = b.lamp }

check HastyIsSafe { all a, b: Lock | hasty[a] and hasty[b] implies looksAlike[a, b] }
  for 3 Place expect 1

check PatientIsSafe { all a, b: Lock | patient[a] and patient[b] implies looksAlike[a, b] }
  for 3 Place expect 0
