// Each client draws one numbered ticket. Does the machine behave as if draws were atomic?
open util/ordering[Ticket]

sig Ticket {}
sig Client {}

// The implementation reads the counter in one step, and writes it in another.
trace sig Machine {
  var counter: one Ticket,
  var called: set Client,
  var read, returned: Client -> lone Ticket
}

pred call[m: Machine, c: Client] {
  c not in m.called and m.called' = m.called + c
  m.read' = m.read and m.counter' = m.counter and m.returned' = m.returned
}
pred load[m: Machine, c: Client] {
  c in m.called and no m.returned[c] and m.read' = m.read ++ c->m.counter
  m.called' = m.called and m.counter' = m.counter and m.returned' = m.returned
}
pred store[m: Machine, c: Client] {
  some m.read[c] and no m.returned[c]
  m.counter' = m.read[c].next and m.returned' = m.returned + c->m.read[c]
  m.called' = m.called and m.read' = m.read
}
pred idle[m: Machine] {
  m.called' = m.called and m.read' = m.read and m.counter' = m.counter and m.returned' = m.returned
}

fact {
  all m: Machine {
    m.counter = first and no m.called and no m.read and no m.returned
    always (idle[m] or some c: Client | call[m, c] or load[m, c] or store[m, c])
  }
}

// With compare-and-swap, a client stores only if the counter is still what it read.
pred comparesAndSwaps[m: Machine] { always all c: Client | store[m, c] implies m.read[c] = m.counter }

// The specification hands out the next ticket in one step, to one client at a time.
trace sig Atomic { var drawn: Client -> lone Ticket }

fact {
  all s: Atomic {
    no s.drawn
    always (s.drawn' = s.drawn or some c: Client - s.drawn.Ticket |
      s.drawn' = s.drawn + c->min[Ticket - Client.(s.drawn)])
  }
}

// Each draw takes effect after its call, no later than its return, and with the same result.
pred explains[s: Atomic, m: Machine] { always (s.drawn.Ticket in m.called and m.returned in s.drawn) }

check Racy { all m: Machine | some s: Atomic | explains[s, m] }
  for exactly 2 Client, 3 Ticket expect 1
check CompareAndSwap { all m: Machine | comparesAndSwaps[m] implies some s: Atomic | explains[s, m] }
  for exactly 2 Client, 3 Ticket expect 0
