# Answers that students might give. A wrong one lists what its feedback must say.
relations:
  right:
    by default negation: |
      #program step(t).
      rel(Q, A, B, R, t) :- pair(Q, A, B), relation(Q, R), not other(Q, A, B, R, t).
      other(Q, A, B, R, t) :- pair(Q, A, B), rel(Q, A, B, S, t), relation(Q, R), R != S.
    by a disjunction: |
      #program step(k).
      rel(Q, A, B, R, k) : relation(Q, R) :- pair(Q, A, B).
  wrong:
    no upper bound:
      says: ["Q[a, b] has 2 relations at once"]
      text: |
        #program step(t).
        1 { rel(Q, A, B, R, t) : relation(Q, R) } :- pair(Q, A, B).
    no lower bound:
      says: ["at stage 0, Q[a, b] has no relation"]
      text: |
        #program step(t).
        { rel(Q, A, B, R, t) : relation(Q, R) } 1 :- pair(Q, A, B).
    one choice for all pairs:
      says: ["three points", "has no relation"]
      text: |
        #program step(t).
        { rel(Q, A, B, R, t) : relation(Q, R), pair(Q, A, B) } = 1.
    arguments in the wrong order:
      says: ["does not fit rel(Array, Object, Object, Relation, Stage)"]
      text: |
        #program step(t).
        { rel(Q, A, R, B, t) : relation(Q, R) } = 1 :- pair(Q, A, B).
    relations of any array:
      says: ["two arrays", "does not fit", "the same variable Q"]
      text: |
        #program step(t).
        { rel(Q, A, B, R, t) : relation(_, R) } = 1 :- pair(Q, A, B).

converse:
  right:
    from pairs and objects: |
      #program step(t).
      rel(Q, B, A, S, t) :- pair(Q, A, B), rel(Q, A, B, R, t), converse(Q, R, S).
      rel(Q, A, A, R, t) :- object(A), identity(Q, R).
    in both directions: |
      #program step(t).
      rel(Q, B, A, R, t) :- rel(Q, A, B, S, t), converse(Q, R, S).
      rel(Q, A, A, R, t) :- object(A), identity(Q, R).
  wrong:
    every relation is symmetric:
      says: ["converse fails: Q[a, b] = greater, but Q[b, a] = greater"]
      text: |
        #program step(t).
        rel(Q, B, A, R, t) :- pair(Q, A, B), rel(Q, A, B, R, t).
        rel(Q, A, A, R, t) :- object(A), identity(Q, R).
    no identity:
      says: ["Q[a, a] has no relation"]
      text: |
        #program step(t).
        rel(Q, B, A, S, t) :- pair(Q, A, B), rel(Q, A, B, R, t), converse(Q, R, S).
    the identity is always called equal:
      says: ["rel(\"Q\",a,a,equal,0) does not fit"]
      text: |
        #program step(t).
        rel(Q, B, A, S, t) :- pair(Q, A, B), rel(Q, A, B, R, t), converse(Q, R, S).
        rel(Q, A, A, equal, t) :- object(A), relation(Q, _).
    the converse of any array:
      says: ["two arrays", "the same variable Q"]
      text: |
        #program step(t).
        rel(Q, B, A, S, t) :- pair(Q, A, B), rel(Q, A, B, R, t), converse(_, R, S).
        rel(Q, A, A, R, t) :- object(A), identity(Q, R).
    shown but not derived:
      says: ["Q[b, a] has no relation"]
      text: |
        #program step(t).
        #show rel(Q, B, A, S, t) : pair(Q, A, B), rel(Q, A, B, R, t), converse(Q, R, S).
        rel(Q, A, A, R, t) :- object(A), identity(Q, R).

composition:
  right:
    forbid each triple: |
      #program step(t).
      :- rel(Q, A, B, R, t), rel(Q, B, C, S, t), rel(Q, A, C, U, t), not composition(Q, R, S, U).
    require support: |
      #program step(t).
      ok(Q, A, B, C, t) :- rel(Q, A, B, R, t), rel(Q, B, C, S, t), rel(Q, A, C, U, t), composition(Q, R, S, U).
      :- pair(Q, A, B), pair(Q, B, C), not ok(Q, A, B, C, t).
  wrong:
    every relation of the cell is required:
      says: ["lose this simulation of 0 steps", "your constraint on line 2"]
      text: |
        #program step(t).
        :- rel(Q, A, B, R, t), rel(Q, B, C, S, t), composition(Q, R, S, U), not rel(Q, A, C, U, t).
    the first stage only:
      says: ["stage 1: composition fails"]
      text: |
        #program step(t).
        :- rel(Q, A, B, R, 0), rel(Q, B, C, S, 0), rel(Q, A, C, U, 0), not composition(Q, R, S, U).
    composition is taken to commute:
      says: ["three regions", "composition fails"]
      text: |
        #program step(t).
        :- pair(Q, A, B), pair(Q, B, C),
           rel(Q, A, B, R, t), rel(Q, B, C, S, t), rel(Q, A, C, U, t), not composition(Q, S, R, U).

neighbourhood:
  right:
    forbid each jump: |
      #program step(t).
      :- rel(Q, A, B, R, t-1), rel(Q, A, B, S, t), not neighbour(Q, R, S).
  wrong:
    stage 0 needs a predecessor:
      says: ["lose this simulation of 0 steps", "your constraint on line 5"]
      text: |
        near(Q, R, S) :- neighbour(Q, R, S).
        #program step(t).
        ok(Q, A, B, t) :- rel(Q, A, B, R, t-1), rel(Q, A, B, S, t), near(Q, R, S).
        :- pair(Q, A, B), rel(Q, A, B, R, t-1), rel(Q, A, B, S, t), not near(Q, R, S).
        :- pair(Q, A, B), not ok(Q, A, B, t).
    looks ahead:
      says: ["stage 1: neighbourhood fails: Q[a, b] jumps from"]
      text: |
        #program step(t).
        :- rel(Q, A, B, R, t), rel(Q, A, B, S, t+1), not neighbour(Q, R, S).
    nothing may stay:
      says: ["nothing changes", "your constraint on line 3"]
      text: |
        #program step(t).
        :- rel(Q, A, B, R, t-1), rel(Q, A, B, S, t), not neighbour(Q, R, S).
        :- pair(Q, A, B), rel(Q, A, B, R, t-1), rel(Q, A, B, R, t).
    the neighbours of any array:
      says: ["two arrays", "neighbourhood fails", "the same variable Q"]
      text: |
        #program step(t).
        :- rel(Q, A, B, R, t-1), rel(Q, A, B, S, t), not neighbour(_, R, S).
    in the check part:
      says: ["With --steps", "neighbourhood fails"]
      text: |
        #program check(t).
        :- rel(Q, A, B, R, t-1), rel(Q, A, B, S, t), not neighbour(Q, R, S).

past:
  right:
    over all earlier stages: |
      #program step(t).
      holds(F, t) :- previous(F, G), holds(G, t-1).
      holds(F, t) :- weak_previous(F, G), holds(G, T) : T = t-1, T >= 0.
      holds(F, t) :- once(F, G), holds(G, 0..t).
      holds(F, t) :- historically(F, G), holds(G, T) : T = 0..t.
      holds(F, t) :- since(F, G, H), U = 0..t, holds(H, U), holds(G, T) : T = U+1..t.
  wrong:
    weak_previous is strong:
      says: ["lost simulation in 'weak_previous'", "is true at stage 0"]
      replace: ["holds(F, t) :- weak_previous(F, G), t = 0.", ""]
    once forgets:
      says: ["lost simulation in 'once'", "of 2 steps"]
      replace: ["once(F, G), holds(F, t-1)", "once(F, G), holds(G, t-1)"]
    since is weak:
      says: ["an extra simulation", "'p since q' (goal", "q must have come"]
      replace: ["holds(F, t) :- since(F, G, H), holds(H, t).", "holds(F, t) :- since(F, G, H), holds(H, t). holds(F, t) :- since(F, G, H), holds(G, t), t = 0."]
    one memory for every once:
      says: ["nested operators", "needs the formula's number"]
      replace: ["holds(F, t) :- once(F, G), holds(F, t-1).", "seen(t) :- once(F, _), holds(F, t). holds(F, t) :- once(F, _), seen(t-1)."]

future:
  right:
    by obligations: |
      #program step(t).
      { holds(F, t) } :- next(F, _).
      { holds(F, t) } :- weak_next(F, _).
      { holds(F, t) } :- eventually(F, _).
      { holds(F, t) } :- always(F, _).
      { holds(F, t) } :- until(F, _, _).
      must(G, t) :- next(F, G), holds(F, t).
      may(G, t)  :- weak_next(F, G), holds(F, t).
      may(F, t)  :- always(F, G), holds(F, t).
      must(F, t) :- eventually(F, G), holds(F, t), not holds(G, t).
      must(F, t) :- until(F, G, H), holds(F, t), not holds(H, t).
      :- always(F, G), holds(F, t), not holds(G, t).
      :- until(F, G, H), holds(F, t), not holds(G, t), not holds(H, t).
      :- must(G, t-1), not holds(G, t).
      :- may(G, t-1), not holds(G, t).
      #program check(t).
      :- must(_, t), last(t).
  wrong:
    reads the next stage:
      says: ["lost simulation in 'next'", "Step t+1 must check the guess"]
      replace: ["next(F, G),      ahead(F, t).", "next(F, G), holds(G, t+1)."]
    promises are never due:
      says: ["an extra simulation", "'q -> next p'", "of 0 steps"]
      replace: [":- looks_ahead(F, G), ahead(F, t), last(t).", ""]
    every stage is the last:
      says: ["lose this simulation of 1 step", "your constraint on line"]
      replace: ["ahead(F, t), last(t).", "ahead(F, t)."]
    guesses go unchecked:
      says: ["an extra simulation", "'q -> next p'", "of 1 step"]
      replace: [":- looks_ahead(F, G),     ahead(F, t-1), not holds(G, t).", ""]
