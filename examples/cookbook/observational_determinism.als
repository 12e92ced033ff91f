// Jobs run side by side and report to a public log. The scheduler may depend on secrets, so the
// log must not depend on the scheduler.
open util/ordering[Job]

sig Job {}

trace sig Batch { var finished, logged: set Job }

// One job finishes in each step, in any order.
fact {
  all b: Batch {
    no b.finished + b.logged
    always (b.finished in b.finished' and (b.finished = Job or one b.finished' - b.finished))
  }
}

pred eager[b: Batch] { always b.logged' = b.finished' }

// Nothing is logged until all have finished; then the jobs are, in a fixed order.
pred buffered[b: Batch] {
  always b.logged' = (b.finished = Job implies b.logged + min[Job - b.logged] else none)
}

check Eager { all a, b: Batch | eager[a] and eager[b] implies always a.logged = b.logged }
  for 3 expect 1
check Buffered { all a, b: Batch | buffered[a] and buffered[b] implies always a.logged = b.logged }
  for 3 expect 0
