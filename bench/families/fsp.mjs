// Five scalable FSP models. Each has one safety property, which holds unless the model is made faulty.

/** Customers queue at one counter, and a clerk turns away all but one. Faulty, he lets the last join the first. */
const clients = (n, faulty) => `range Ticket = 1..${n}

CUSTOMER = (browse -> choose -> QUEUE),
  QUEUE = (ask -> ANSWER),
  ANSWER = (refuse -> wait -> QUEUE | admit -> arrive -> depart -> thank -> CUSTOMER).

CLERK = (c[t:Ticket].ask -> c[t].admit -> SERVING[t]),
  SERVING[s:Ticket] = (c[s].thank -> CLERK | c[t:Ticket].ask -> REPLY[s][t]),
  REPLY[s:Ticket][t:Ticket] = (${faulty ? `when (s == 1 && t == ${n}) c[t].admit -> SERVING[t] | when (s != 1 || t != ${n}) ` : ""}c[t].refuse -> SERVING[s]).

property ONE_AT_A_TIME = (c[t:Ticket].arrive -> c[t].depart -> ONE_AT_A_TIME).

||SHOP = (c[Ticket]:CUSTOMER || CLERK || ONE_AT_A_TIME).
`;

/** A round table with a stick between each two guests. Faulty, a guest lays one down before the meal. */
const table = (n, faulty) => `const SEATS = ${n}

GUEST(S=0) = (guest[S].arrive -> take[S][S] -> take[(S+1)%SEATS][S] -> MEAL),
  MEAL = (${faulty ? "lay[S][S] -> guest[S].dine -> guest[S].pause" : "guest[S].dine -> guest[S].pause -> lay[S][S]"} -> lay[(S+1)%SEATS][S] -> GUEST).

STICK(K=0) = ({take[K][K], take[K][(K+SEATS-1)%SEATS]} -> TAKEN),
  TAKEN = ({lay[K][K], lay[K][(K+SEATS-1)%SEATS]} -> STICK).

property NOT_BOTH = (guest[s:0..1].dine -> guest[s].pause -> NOT_BOTH).

||DINNER = (forall [s:0..SEATS-1] (GUEST(s) || STICK(s)) || NOT_BOTH).
`;

/** Milner's scheduler: a baton goes round, and each holder launches its job. Faulty, one may pass it on first. */
const scheduler = (n, faulty) => `const JOBS = ${n}

RUNNER(J=0) = AT[J == 0],
  AT[0] = (baton[J] -> AT[1]),
  AT[1] = (launch[J] -> RUNNING${faulty ? " | when (J == JOBS-2) baton[J+1] -> launch[J] -> done[J] -> AT[0]" : ""}),
  RUNNING = (done[J] -> baton[(J+1)%JOBS] -> AT[0] | baton[(J+1)%JOBS] -> done[J] -> AT[0]).

property ROUND_ROBIN = DUE[0],
  DUE[j:0..JOBS-1] = (launch[j] -> DUE[(j+1)%JOBS]).

||RELAY = (forall [j:0..JOBS-1] RUNNER(j) || ROUND_ROBIN).
`;

/** Two-phase commit. Faulty, the chair does not wait for the last vote. */
const commit = (n, faulty) => `const SITES = ${n}
range Site = 1..SITES

SITE = (prepare -> VOTE),
  VOTE = (veto -> undo -> OVER | agree -> (go -> record -> apply -> OVER | halt -> record -> undo -> OVER)),
  OVER = (rest -> OVER).

CHAIR = AGREED[0],
  AGREED[count:0..SITES] = (when (count == SITES${faulty ? "-1" : ""}) resolve -> GOING
    | when (count < SITES) s[Site].veto -> HALTING
    | when (count < SITES) s[Site].agree -> AGREED[count+1]),
  GOING = (s[Site].${faulty ? "{go, veto}" : "go"} -> GOING),
  HALTING = (s[Site].{agree, veto, halt} -> HALTING).

property UNANIMOUS = (s[Site].apply -> APPLIED | s[Site].undo -> UNDONE),
  APPLIED = (s[Site].apply -> APPLIED),
  UNDONE = (s[Site].undo -> UNDONE).

||TRANSACTION = (s[Site]:SITE || CHAIR || UNANIMOUS).
`;

/**
 * Relays pass on ticks and tocks, which must arrive in turn. Faulty, the middle one may lose a tock. With `edited`, it
 * has room for a second signal, which changes what its neighbours see and does no harm.
 */
const pipeline = (n, faulty, edited = false) => `const LENGTH = ${n}
set Signal = {tick, tock}

CLOCK = (wire[0].tick -> wire[0].tock -> CLOCK).

RELAY(R=1) = (wire[R-1][s:Signal] -> FULL[s]${faulty ? " | when (R == LENGTH/2) wire[R-1].tock -> lose -> RELAY" : ""}),
  FULL[s:Signal] = (boost[R] -> wire[R][s] -> RELAY${edited ? " | when (R == LENGTH/2) wire[R-1][t:Signal] -> wire[R][s] -> FULL[t]" : ""}).

property IN_TURN = (wire[LENGTH].tick -> wire[LENGTH].tock -> IN_TURN).

||LINE = (CLOCK || forall [r:1..LENGTH] RELAY(r) || IN_TURN).
`;

/**
 * A model for re-verification: numbered parcels cross `n` rollers, and must arrive in order. Every link of its proof
 * has a state for each number. With `edited`, the middle roller has room for a second parcel, which does no harm.
 */
export const conveyor = (n, numbers, edited = false) => `const ROLLERS = ${n}
const K = ${numbers}
range Number = 0..K-1

LOADER = NEXT[0],
  NEXT[k:Number] = (pass[0][k] -> NEXT[(k+1)%K]).

ROLLER(R=1) = (pass[R-1][k:Number] -> HOLDING[k]),
  HOLDING[k:Number] = (pass[R][k] -> ROLLER${edited ? " | when (R == ROLLERS/2) pass[R-1][j:Number] -> pass[R][k] -> HOLDING[j]" : ""}).

property IN_ORDER = DUE[0],
  DUE[k:Number] = (pass[ROLLERS][k] -> DUE[(k+1)%K]).

||CONVEYOR = (LOADER || forall [r:1..ROLLERS] ROLLER(r) || IN_ORDER).
`;

export const fspFamilies = { clients, table, scheduler, commit, pipeline };
