// A calculator shows 1, and has two keys. What is the quickest way to 11?
enum Key { AddOne, Double }

trace sig Session { var key: one Key, var shown: one Int }

fact {
  all s: Session | s.shown = 1 and always {
    s.shown >= 11 implies s.shown' = s.shown
    else s.shown' = plus[s.shown, (s.key = AddOne implies 1 else s.shown)]
  }
}

pred done[s: Session] { s.shown = 11 }

// No rival is done before s is.
pred quickest[s: Session] {
  eventually done[s]
  all rival: Session | always (done[rival] implies done[s])
}

run Quickest { some s: Session | quickest[s] } for 6 Int expect 1
run QuickestByAdding { some s: Session | quickest[s] and always s.key = AddOne } for 6 Int expect 0
