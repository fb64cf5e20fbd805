name: mood
description: "Who is happier"
relations: [sadder, same, happier]
identity: same
realisable: true
spellings:
  sadder: ["<"]
  happier: [fröhlicher]
converse:
  sadder: happier
  same: same
  happier: sadder
neighbours:
  same: [sadder, happier]
ranks:
  same: 2
composition:
  sadder:
    sadder: [sadder]
    same: [sadder]
    happier: [sadder, same, happier]
  same: {sadder: [sadder], same: [same], happier: [happier]}
  happier:
    sadder: [sadder, same, happier]
    same: [happier]
    happier: [happier]
tractable:
  - [sadder, same]
  - [same, happier]
