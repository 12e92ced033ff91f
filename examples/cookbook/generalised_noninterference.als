// A radio sends a stream of secret bits, each masked with a random key bit.
enum Bit { Zero, One }

trace sig Radio { var secret, key, sent: one Bit }

fact { all r: Radio | always r.sent = (r.secret = r.key implies Zero else One) }

pred keepsItsKey[r: Radio] { always r.key' = r.key }

// Run c shows that what was heard in a fits the secrets of b just as well.
pred mixes[c, a, b: Radio] { always (c.sent = a.sent and c.secret = b.secret) }

check FreshKeys { all a, b: Radio | some c: Radio | mixes[c, a, b] } expect 0

check ReusedKey {
  all a, b: Radio | keepsItsKey[a] and keepsItsKey[b] implies
    some c: Radio | keepsItsKey[c] and mixes[c, a, b]
} expect 1
