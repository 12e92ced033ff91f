// The form of reset_leaky.als, mended: it gives members and strangers the same reply.
sig Address {}
enum Reply { Blank, Sent, NoSuchMember }

trace sig Site {
  members: set Address,
  var typed: lone Address,
  var reply: one Reply,
  var mailed: set Address
}

fact behaviour {
  Site.reply = Blank and no Site.mailed
  always {
    Site.mailed' = Site.typed & Site.members
    no Site.typed implies Site.reply' = Blank
    else Site.reply' = Sent
  }
}

check OnlyMembersGetMail { always Site.mailed in Site.members } for 2 expect 0

check MembersStaySecret {
  all a, b: Site | (always a.typed = b.typed) implies (always a.reply = b.reply)
} for 2 expect 0
