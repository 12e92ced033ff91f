// Two tenants store files on one disk. Can the guest learn what the owner does?
sig Block {}
one sig Quota { guests: set Block }  // shared by all runs

trace sig Disk {
  var wanted: lone Block,  // secret input: the block that the owner asks for
  var asked: lone Block,   // public input: the block that the guest asks for
  var owner: set Block,
  var guest: set Block     // public output
}

// Each tenant gets a block that is free and within reach. The owner wins a tie.
pred serves[d: Disk, ownerReach, guestReach: set Block] {
  no d.owner + d.guest
  always {
    d.owner' = d.owner + ((d.wanted & ownerReach) - d.guest)
    d.guest' = d.guest + ((d.asked & guestReach) - d.owner')
  }
}

pred pooled[d: Disk] { serves[d, Block, Block] }
pred divided[d: Disk] { serves[d, Block - Quota.guests, Quota.guests] }

pred noninterference[a, b: Disk] { (always a.asked = b.asked) implies (always a.guest = b.guest) }

check Pooled { all a, b: Disk | pooled[a] and pooled[b] implies noninterference[a, b] }
  for 3 expect 1
check Divided { all a, b: Disk | divided[a] and divided[b] implies noninterference[a, b] }
  for 3 expect 0
