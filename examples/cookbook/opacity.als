// A courier walks through a bank, and an observer sees only which rooms' lights go on.
// Can the observer ever be sure that the courier was in the vault?
enum Room { Street, Lobby, Vault, Office, Yard }

fun doors: Room -> Room {
  Street->Lobby + Lobby->(Vault + Office) + (Vault + Office)->Yard + Yard->Street
}

trace sig Walk { var at: one Room }

fact { all w: Walk | w.at = Street and always w.at' in w.at.doors }

pred opaque[lit: set Room] {
  all w: Walk | (eventually w.at = Vault) implies
    some alibi: Walk | always (alibi.at != Vault and alibi.at & lit = w.at & lit)
}

check LightInTheLobby { opaque[Lobby + Yard] } expect 0

// The vault has no light, yet the dark office gives the courier away.
check LightInTheOffice { opaque[Lobby + Office + Yard] } expect 1
