// A "forgot your password?" form, as an ordinary Alloy 6 model.
sig Address {}
enum Reply { Blank, Sent, NoSuchMember }

one sig Site {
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
    else Site.reply' = (Site.typed in Site.members implies Sent else NoSuchMember)
  }
}

check OnlyMembersGetMail { always Site.mailed in Site.members } for 2 expect 0
